#include "app/samples-panel.h"

#include "app/fix-follower.h"
#include "app/solution-card.h"
#include "app/style.h"
#include "base/i18n.h"
#include "solve/verdict.h"

struct _PcSamplesPanel {
  PcPanel parent;
  GtkLabel *name, *place, *verdict, *problem;
  GtkWidget *body, *stepper, *previous, *next, *list_window, *progress_box, *details;
  GtkAdjustment *position;
  GtkListView *list;
  GtkSingleSelection *selection;
  GtkBox *cards;
  GtkProgressBar *progress;
  GtkButton *stop;

  PcSampleList *samples;
  PcFixFollower *follower;
  bool showing; /* the widgets are being set from the list */
};

G_DEFINE_FINAL_TYPE(PcSamplesPanel, pc_samples_panel, PC_TYPE_PANEL)

PcSampleList *pc_samples_panel_get_samples(PcSamplesPanel *self) {
  return self->samples;
}

static guint count_samples(PcSamplesPanel *self) {
  return g_list_model_get_n_items(G_LIST_MODEL(self->samples));
}

/* A label lays itself out anew even for the same text. */
static void set_label(GtkLabel *label, const char *text) {
  gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
  if (text != NULL && !g_str_equal(gtk_label_get_text(label), text))
    gtk_label_set_text(label, text);
}

static char *dup_verdict(PcSampleList *samples, guint index) {
  const PcFix *fix = pc_sample_list_get_fix(samples, index);
  if (fix == NULL)
    return NULL;
  return pc_fix_dup_brief_verdict(pc_sample_list_get_scene(samples),
                                  pc_sample_list_get_sample(samples, index)->readings, fix);
}

static void on_card_clicked(PcSamplesPanel *self, GtkWidget *card) {
  guint solution = 0;
  while ((card = gtk_widget_get_prev_sibling(card)) != NULL)
    solution++;
  pc_fix_follower_choose_solution(self->follower, solution);
}

/* Cards are kept for the next fix, so that one can keep the keyboard. */
static void show_cards(PcSamplesPanel *self, const PcFix *fix) {
  const int at_event = pc_fix_follower_find_solution(self->follower);
  GtkWidget *card = gtk_widget_get_first_child(GTK_WIDGET(self->cards));
  for (guint i = 0; fix != NULL && i < fix->solutions->len; i++) {
    if (card == NULL) {
      card = g_object_new(PC_TYPE_SOLUTION_CARD, NULL);
      g_signal_connect_swapped(card, "clicked", G_CALLBACK(on_card_clicked), self);
      gtk_box_append(self->cards, card);
    }
    pc_solution_card_show(PC_SOLUTION_CARD(card), pc_sample_list_get_scene(self->samples), fix, i,
                          at_event);
    gtk_widget_set_visible(card, TRUE);
    card = gtk_widget_get_next_sibling(card);
  }
  for (; card != NULL; card = gtk_widget_get_next_sibling(card))
    gtk_widget_set_visible(card, FALSE);
}

static char *dup_problem(PcSamplesPanel *self) {
  if (pc_sample_list_get_problem(self->samples) != NULL)
    return g_strdup_printf(_("The file does not suit the scene as it is now.\n\n%s"),
                           pc_sample_list_get_problem(self->samples));
  if (pc_fix_follower_get_problem(self->follower) != NULL)
    return g_strdup_printf(_("The event has not been moved there: %s"),
                           pc_fix_follower_get_problem(self->follower));
  const PcSample *sample =
      pc_sample_list_get_sample(self->samples, pc_sample_list_get_current(self->samples));
  return sample->warning != NULL
             ? g_strdup_printf(_("Line %d: %s"), sample->warning_line, sample->warning)
             : NULL;
}

static void show_fix(PcSamplesPanel *self) {
  const guint current = pc_sample_list_get_current(self->samples);
  g_autofree char *verdict = dup_verdict(self->samples, current);
  g_autofree char *problem = dup_problem(self);
  if (verdict == NULL && problem == NULL)
    verdict = g_strdup(_("Not located yet"));
  set_label(self->verdict, verdict);
  set_label(self->problem, problem);
  show_cards(self, pc_sample_list_get_fix(self->samples, current));
  pc_widget_set_css_class(self->details, "dim-label",
                          !pc_sample_list_is_up_to_date(self->samples, current));
}

static void show_progress(PcSamplesPanel *self) {
  const guint located = pc_sample_list_get_located(self->samples);
  const guint count = count_samples(self);
  g_autofree char *text = g_strdup_printf(_("%u of %u located"), located, count);
  gtk_widget_set_visible(self->progress_box,
                         located < count && pc_sample_list_get_problem(self->samples) == NULL);
  gtk_progress_bar_set_fraction(self->progress, (double)located / count);
  gtk_progress_bar_set_text(self->progress, text);
  gtk_button_set_label(self->stop,
                       pc_sample_list_is_stopped(self->samples) ? _("Go On") : _("Stop"));
}

static void show_place(PcSamplesPanel *self) {
  const guint current = pc_sample_list_get_current(self->samples);
  const guint count = count_samples(self);
  g_autofree char *place =
      g_strdup_printf(_("Sample %s"), pc_sample_list_get_sample(self->samples, current)->name);
  set_label(self->place, place);
  gtk_widget_set_visible(self->stepper, count > 1);
  gtk_widget_set_visible(self->list_window, count > 1);
  gtk_widget_set_sensitive(self->previous, current > 0);
  gtk_widget_set_sensitive(self->next, current + 1 < count);
  gtk_adjustment_set_upper(self->position, count - 1);
  gtk_adjustment_set_value(self->position, current);
  if (gtk_single_selection_get_selected(self->selection) != current) {
    gtk_single_selection_set_selected(self->selection, current);
    gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", current);
  }
}

static void show_samples(PcSamplesPanel *self) {
  const char *name = pc_sample_list_get_name(self->samples);
  const bool loading = pc_sample_list_is_loading(self->samples);
  gtk_widget_set_visible(GTK_WIDGET(self), name != NULL || loading);
  gtk_widget_set_visible(self->body, name != NULL);
  set_label(self->name, loading ? _("Reading the file…") : name);
  if (name == NULL)
    return;
  self->showing = true;
  show_place(self);
  show_fix(self);
  show_progress(self);
  self->showing = false;
}

static void choose(PcSamplesPanel *self, guint index) {
  if (!self->showing && index < count_samples(self) &&
      index != pc_sample_list_get_current(self->samples))
    pc_fix_follower_choose_sample(self->follower, index);
}

static void on_row_selected(PcSamplesPanel *self) {
  choose(self, gtk_single_selection_get_selected(self->selection));
}

static void on_row_activated(PcSamplesPanel *self, guint index) {
  pc_fix_follower_choose_sample(self->follower, index);
}

static void on_slid(PcSamplesPanel *self) {
  choose(self, (guint)lround(gtk_adjustment_get_value(self->position)));
}

static void step(GtkWidget *widget, const char *action, GVariant *by) {
  PcSamplesPanel *self = PC_SAMPLES_PANEL(widget);
  const gint64 index = (gint64)pc_sample_list_get_current(self->samples) + g_variant_get_int32(by);
  if (index >= 0)
    choose(self, (guint)index);
}

static void on_stop(PcSamplesPanel *self) {
  pc_sample_list_set_stopped(self->samples, !pc_sample_list_is_stopped(self->samples));
}

static void on_close(PcSamplesPanel *self) {
  pc_sample_list_close(self->samples);
}

static char *dup_row_verdict(GtkListItem *item, guint position, PcSampleList *samples,
                             guint revision) {
  return pc_sample_list_is_up_to_date(samples, position) ? dup_verdict(samples, position)
                                                         : g_strdup("…");
}

static void set_up_row(PcSamplesPanel *self, GtkListItem *item) {
  GtkWidget *name = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "width-chars", 3, "max-width-chars",
                                 12, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
  GtkExpression *sample = gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item");
  gtk_expression_bind(gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, sample, "string"), name,
                      "label", item);

  GtkWidget *verdict = g_object_new(GTK_TYPE_INSCRIPTION, "hexpand", TRUE, "text-overflow",
                                    GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
  GObject *samples = G_OBJECT(self->samples);
  GtkExpression *arguments[] = {
      gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "position"),
      gtk_object_expression_new(samples),
      gtk_property_expression_new(PC_TYPE_SAMPLE_LIST, gtk_object_expression_new(samples),
                                  "revision"),
  };
  gtk_expression_bind(gtk_cclosure_expression_new(G_TYPE_STRING, NULL, G_N_ELEMENTS(arguments),
                                                  arguments, G_CALLBACK(dup_row_verdict), NULL,
                                                  NULL),
                      verdict, "text", item);

  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
  gtk_box_append(GTK_BOX(row), name);
  gtk_box_append(GTK_BOX(row), verdict);
  gtk_list_item_set_child(item, row);
}

static void constructed(GObject *object) {
  PcSamplesPanel *self = PC_SAMPLES_PANEL(object);
  G_OBJECT_CLASS(pc_samples_panel_parent_class)->constructed(object);
  PcDocument *document = pc_panel_get_document(PC_PANEL(self));
  self->samples = pc_sample_list_new(document);
  self->follower = pc_fix_follower_new(document, self->samples);
  gtk_single_selection_set_model(self->selection, G_LIST_MODEL(self->samples));
  g_signal_connect_swapped(self->samples, "notify::revision", G_CALLBACK(show_samples), self);
  g_signal_connect_swapped(self->samples, "notify::loading", G_CALLBACK(show_samples), self);
  g_signal_connect_swapped(self->follower, "notify::problem", G_CALLBACK(show_samples), self);
}

/* A task that is under way keeps the list alive, and closing the list cancels it. */
static void dispose(GObject *object) {
  PcSamplesPanel *self = PC_SAMPLES_PANEL(object);
  if (self->samples != NULL) {
    g_signal_handlers_disconnect_by_data(self->samples, self);
    g_signal_handlers_disconnect_by_data(self->follower, self);
    g_signal_handlers_disconnect_by_data(self->selection, self);
    g_signal_handlers_disconnect_by_data(self->position, self);
    pc_sample_list_close(self->samples);
  }
  g_clear_object(&self->follower);
  g_clear_object(&self->samples);
  G_OBJECT_CLASS(pc_samples_panel_parent_class)->dispose(object);
}

static void pc_samples_panel_class_init(PcSamplesPanelClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  object->constructed = constructed;
  object->dispose = dispose;

  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/samples-panel.ui");
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, name);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, place);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, verdict);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, problem);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, body);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, stepper);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, previous);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, next);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, list_window);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, progress_box);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, details);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, position);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, list);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, selection);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, cards);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, progress);
  gtk_widget_class_bind_template_child(widget, PcSamplesPanel, stop);
  gtk_widget_class_bind_template_callback(widget, on_row_selected);
  gtk_widget_class_bind_template_callback(widget, on_row_activated);
  gtk_widget_class_bind_template_callback(widget, on_slid);
  gtk_widget_class_bind_template_callback(widget, on_stop);
  gtk_widget_class_bind_template_callback(widget, on_close);
  gtk_widget_class_bind_template_callback(widget, set_up_row);
  gtk_widget_class_install_action(widget, "samples.step", "i", step);
}

static void pc_samples_panel_init(PcSamplesPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
