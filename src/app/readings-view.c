#include "app/readings-view.h"

#include "app/preferences.h"
#include "app/properties.h"
#include "app/reading-cell.h"
#include "app/readings-model.h"
#include "base/i18n.h"
#include "scene/display.h"

/* In pixels, as style.css lays out a row. */
enum {
  CELL_SPACING = 6,
  CHECK_AND_MARGINS = 46,
  END_MARGIN = 12,
  TAU_ICON = 20,
  ROW_PADDING = 4,
  HEADING_PADDING = 8,
  MIN_WIDTH_BY_EDITOR = 210 /* enough for a name and its τ */
};

/* The table is as tall as its rows, within these. Beyond, it has a scroll bar. */
enum {
  MIN_ROWS = 5,
  MAX_ROWS = 8
};

/* In characters. */
enum {
  MIN_NAME_WIDTH = 10,
  COUNT_WIDTH = 12, /* of a heading such as “20 satellites” */
  MAX_NAME_WIDTH = 24
};

struct _PcReadingsView {
  PcPanel parent;
  GtkWidget *table;
  GtkColumnView *column_view;
  PcReadingEditor *editor;
  GtkSingleSelection *selection;
  GtkAdjustment *scroll;
  GtkColumnViewColumn *numbers[PC_COLUMN_COUNT]; /* the column view owns them */
  /* The right margin, which also takes up the room that the plain columns leave. A style cannot
   * give that margin, since a row's last child is whichever cell was shown last. */
  GtkColumnViewColumn *filler;
  GtkWidget *name_heading;
  int reason_width;
  guint refit; /* the idle source that will choose the columns again, or 0 */
};

G_DEFINE_FINAL_TYPE(PcReadingsView, pc_readings_view, PC_TYPE_PANEL)

enum {
  PROP_REASON_WIDTH = 1,
  N_PROPS
};
static GParamSpec *properties[N_PROPS];
static guint editor_closed_signal;

static PcDocument *get_document(PcReadingsView *self) {
  return pc_panel_get_document(PC_PANEL(self));
}

/* GTK 4.8 does not free them. */
static void drop_attributes(GtkInscription *inscription) {
  gtk_inscription_set_attributes(inscription, NULL);
}

/* Inscriptions keep their size whatever they say, so new numbers cost no layout. */
static GtkWidget *inscription_new(int characters, double alignment) {
  GtkWidget *inscription = g_object_new(
      GTK_TYPE_INSCRIPTION, "min-chars", characters / 3, "nat-chars", characters, "xalign",
      alignment, "text-overflow", GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);
  gtk_widget_set_size_request(inscription, 1, -1); /* GTK 4.8 leaks what it clips to no width */
  g_signal_connect(inscription, "destroy", G_CALLBACK(drop_attributes), NULL);
  return inscription;
}

/* A property of whichever row a GtkListItem holds. */
static GtkExpression *row_expression_new(const char *property) {
  return gtk_property_expression_new(
      PC_TYPE_READING_ROW, gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item"), property);
}

static void bind_to_row(GtkListItem *item, const char *source, GtkWidget *cell,
                        const char *target) {
  gtk_expression_bind(row_expression_new(source), cell, target, item);
}

static void on_toggled(GtkCheckButton *button, GtkListItem *item) {
  PcReadingRow *row = gtk_list_item_get_item(item);
  GtkWidget *view = gtk_widget_get_ancestor(GTK_WIDGET(button), PC_TYPE_READINGS_VIEW);
  if (row == NULL || view == NULL)
    return;
  PcDocument *document = get_document(PC_READINGS_VIEW(view));
  const PcScene *scene = pc_document_get_scene(document);
  const int pulsar = pc_reading_row_get_pulsar(row);
  const bool enabled = gtk_check_button_get_active(button);
  if (pulsar >= pc_scene_count_pulsars(scene) ||
      pc_scene_get_pulsar(scene, pulsar)->enabled == enabled)
    return;
  PcScene *edited = pc_scene_copy(scene);
  pc_scene_get_pulsar(edited, pulsar)->enabled = enabled;
  if (!pc_document_edit(document, edited))
    gtk_check_button_set_active(button, !enabled);
}

static void set_up_check(PcReadingsView *self, GtkListItem *item) {
  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "name", "enabled", "tooltip-text",
                                  _("Count this pulsar toward the fix"), NULL);
  bind_to_row(item, "enabled", check, "active");
  g_signal_connect_object(check, "toggled", G_CALLBACK(on_toggled), item, G_CONNECT_DEFAULT);
  gtk_list_item_set_child(item, check);
}

/* The heading gives the column its width. */
static void set_up_name(PcReadingsView *self, GtkListItem *item) {
  GtkWidget *name = inscription_new(MIN_NAME_WIDTH, 0);
  bind_to_row(item, "name", name, "markup");
  gtk_list_item_set_child(item, name);
}

static GStrv dup_number_classes(GtkListItem *item, gboolean dimmed) {
  return g_strsplit(dimmed ? "numeric dimmed-reading" : "numeric", " ", 0);
}

static GtkWidget *number_new(GtkListItem *item, PcColumn column) {
  GtkWidget *number = inscription_new(pc_column_get_width(column), 1);
  bind_to_row(item, pc_column_get_property(column), number, "text");
  bind_to_row(item, "explanation", number, "tooltip-text");
  GtkExpression *dimmed = row_expression_new("dimmed");
  gtk_expression_bind(gtk_cclosure_expression_new(G_TYPE_STRV, NULL, 1, &dimmed,
                                                  G_CALLBACK(dup_number_classes), NULL, NULL),
                      number, "css-classes", item);
  return number;
}

static void set_up_number(void *column, GtkListItem *item) {
  gtk_list_item_set_child(item, number_new(item, GPOINTER_TO_INT(column)));
}

/* The reason for a missing reading runs across all the columns of numbers, which are then empty.
 * A GtkColumnView has no cell that spans columns, so the reason overflows from the first. */
static void set_up_tau(PcReadingsView *self, GtkListItem *item) {
  GtkWidget *reason = inscription_new(0, 0);
  gtk_widget_set_halign(reason, GTK_ALIGN_START);
  gtk_widget_set_can_target(reason, FALSE);
  bind_to_row(item, "reason", reason, "text");
  g_object_bind_property(self, "reason-width", reason, "width-request", G_BINDING_SYNC_CREATE);
  GtkWidget *overlay = gtk_overlay_new();
  gtk_overlay_set_child(GTK_OVERLAY(overlay),
                        pc_reading_cell_new(item, number_new(item, PC_COLUMN_TAU)));
  gtk_overlay_add_overlay(GTK_OVERLAY(overlay), reason);
  gtk_list_item_set_child(item, overlay);
}

static GtkWidget *blank_new(void) {
  return gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
}

/* GTK 4.18 cannot measure a cell of fixed width that has no child. */
static void set_up_blank(PcReadingsView *self, GtkListItem *item) {
  gtk_list_item_set_child(item, blank_new());
}

static void let_cell_overflow(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_widget_set_overflow(gtk_widget_get_parent(gtk_list_item_get_child(item)),
                          GTK_OVERFLOW_VISIBLE);
}

/* GTK's own heading is a plain label, with no markup, alignment or tooltip, and there is no call to
 * change it. So it is hidden, and `heading` goes into the box that holds it. */
static void replace_last_heading(PcReadingsView *self, GtkWidget *heading) {
  GtkWidget *header = gtk_widget_get_first_child(GTK_WIDGET(self->column_view));
  GtkWidget *box = gtk_widget_get_first_child(gtk_widget_get_last_child(header));
  gtk_widget_set_visible(gtk_widget_get_first_child(box), FALSE);
  gtk_widget_set_hexpand(heading, TRUE);
  gtk_box_append(GTK_BOX(box), heading);
}

/* `set_up` makes a cell, and is given `data` and the GtkListItem. */
static GtkColumnViewColumn *append_column(PcReadingsView *self, GtkWidget *heading,
                                          GCallback set_up, void *data) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect_swapped(factory, "setup", set_up, data);
  GtkColumnViewColumn *column = gtk_column_view_column_new("", factory);
  gtk_column_view_append_column(self->column_view, column);
  g_object_unref(column);
  replace_last_heading(self, heading);
  return column;
}

static void append_number_column(PcReadingsView *self, PcColumn which) {
  GtkWidget *heading = inscription_new(pc_column_get_width(which), 1);
  gtk_widget_set_tooltip_text(heading, pc_column_get_tooltip(which));
  GtkColumnViewColumn *column = NULL;
  if (which == PC_COLUMN_TAU) {
    gtk_widget_set_margin_end(heading, TAU_ICON);
    column = append_column(self, heading, G_CALLBACK(set_up_tau), self);
    g_signal_connect(gtk_column_view_column_get_factory(column), "bind",
                     G_CALLBACK(let_cell_overflow), NULL);
  } else {
    column = append_column(self, heading, G_CALLBACK(set_up_number), GINT_TO_POINTER(which));
  }
  g_object_bind_property(column, "title", heading, "markup", G_BINDING_DEFAULT);

  gtk_column_view_column_set_visible(column, FALSE);
  self->numbers[which] = column;
}

static void append_columns(PcReadingsView *self) {
  /* An unseen check box keeps its column's width while there are no rows. */
  append_column(self, g_object_new(GTK_TYPE_CHECK_BUTTON, "opacity", 0.0, "sensitive", FALSE, NULL),
                G_CALLBACK(set_up_check), self);
  self->name_heading = inscription_new(MIN_NAME_WIDTH, 0);
  gtk_inscription_set_text(GTK_INSCRIPTION(self->name_heading), _("Pulsar"));
  append_column(self, self->name_heading, G_CALLBACK(set_up_name), self);
  for (int i = 0; i < PC_COLUMN_COUNT; i++)
    append_number_column(self, i);
  self->filler = append_column(self, blank_new(), G_CALLBACK(set_up_blank), self);

  gtk_column_view_column_set_fixed_width(self->filler, END_MARGIN);
}

static int get_table_width(PcReadingsView *self) {
  return (int)gtk_adjustment_get_page_size(self->scroll);
}

static void fit_reasons(PcReadingsView *self) {
  int name_width = 0;
  gtk_widget_measure(self->name_heading, GTK_ORIENTATION_HORIZONTAL, -1, NULL, &name_width, NULL,
                     NULL);
  const int taken = CHECK_AND_MARGINS + name_width + CELL_SPACING;
  const int width = MAX(get_table_width(self) - taken, 1);
  if (width == self->reason_width)
    return;
  self->reason_width = width;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_REASON_WIDTH]);
}

static PangoRectangle measure_digit(PcReadingsView *self) {
  g_autoptr(PangoLayout) digit = gtk_widget_create_pango_layout(GTK_WIDGET(self), "0");
  PangoRectangle size;
  pango_layout_get_pixel_extents(digit, NULL, &size);
  return size;
}

static void fit_rows(PcReadingsView *self, int count) {
  const int line = measure_digit(self).height;
  const bool real = pc_document_get_scene(pc_panel_get_document(PC_PANEL(self)))->recording != NULL;
  g_autofree char *heading =
      count > MAX_ROWS ? g_strdup_printf(real ? _("%d satellites") : _("%d pulsars"), count)
                       : g_strdup(real ? _("Satellite") : _("Pulsar"));
  gtk_inscription_set_text(GTK_INSCRIPTION(self->name_heading), heading);
  gtk_widget_set_size_request(GTK_WIDGET(self), -1,
                              line + HEADING_PADDING +
                                  CLAMP(count, MIN_ROWS, MAX_ROWS) * (line + ROW_PADDING));
}

static void choose_columns(PcReadingsView *self) {
  const PcSolution *solution = pc_document_get_throttled_solution(get_document(self));
  if (solution == NULL)
    return;
  /* Names are bold, and follow a dot. */
  const int least =
      pc_scene_count_pulsars(solution->scene) > MAX_ROWS ? COUNT_WIDTH : MIN_NAME_WIDTH;
  const int name_width =
      CLAMP((int)pc_scene_measure_names(solution->scene) * 4 / 3 + 3, least, MAX_NAME_WIDTH);
  gtk_inscription_set_nat_chars(GTK_INSCRIPTION(self->name_heading), name_width);
  fit_reasons(self);
  fit_rows(self, pc_scene_count_pulsars(solution->scene));

  PcColumnSet columns =
      pc_columns_choose(solution, pc_document_get_scene(get_document(self))->settings.method,
                        pc_view_state_is_detailed(pc_panel_get_view_state(PC_PANEL(self))));
  columns.has[PC_COLUMN_REDSHIFT] &=
      g_settings_get_boolean(pc_preferences_get_settings(), "show-redshift");
  const int width = get_table_width(self);
  const int digit = measure_digit(self).width;
  if (width > 0)
    pc_columns_fit(&columns, width - CHECK_AND_MARGINS - TAU_ICON - name_width * digit, digit,
                   CELL_SPACING);
  for (int i = 0; i < PC_COLUMN_COUNT; i++) {
    g_autofree char *heading = pc_column_dup_heading(i, solution->scene);
    gtk_column_view_column_set_title(self->numbers[i], heading);
    gtk_column_view_column_set_visible(self->numbers[i], columns.has[i]);
    gtk_column_view_column_set_expand(self->numbers[i], columns.detailed);
  }
  gtk_column_view_column_set_expand(self->filler, !columns.detailed);
}

static gboolean refit(void *data) {
  PcReadingsView *self = data;
  self->refit = 0;
  choose_columns(self);
  return G_SOURCE_REMOVE;
}

/* Columns cannot come or go while GTK is laying them out. The priority puts the change before the
 * next frame: an ordinary idle source would wait for as long as slow frames keep coming. */
static void on_resized(PcReadingsView *self) {
  if (self->refit == 0)
    self->refit = g_idle_add_full(G_PRIORITY_HIGH_IDLE, refit, self, NULL);
}

static void on_row_selected(PcReadingsView *self) {
  const guint row = gtk_single_selection_get_selected(self->selection);
  pc_document_select(get_document(self),
                     row == GTK_INVALID_LIST_POSITION ? PC_PICK_NOTHING : (int)row);
}

/* The event has no row, and a new pulsar has none until it is solved. Neither may lose its
 * selection for that, so this change is not passed back to the document. */
static void select_row(PcReadingsView *self) {
  const int selection = pc_document_get_selection(get_document(self));
  g_signal_handlers_block_by_func(self->selection, on_row_selected, self);
  gtk_single_selection_set_selected(self->selection,
                                    selection >= 0 ? (guint)selection : GTK_INVALID_LIST_POSITION);
  g_signal_handlers_unblock_by_func(self->selection, on_row_selected, self);
}

static void on_row_activated(PcReadingsView *self, guint row) {
  pc_document_select(get_document(self), (int)row);
  pc_reading_editor_open(self->editor);
}

static void on_editor_shown(PcReadingsView *self) {
  gtk_widget_set_size_request(self->table, MIN_WIDTH_BY_EDITOR, -1);
}

static void on_editor_hidden(PcReadingsView *self) {
  gtk_widget_set_size_request(self->table, -1, -1);
  g_signal_emit(self, editor_closed_signal, 0);
}

static void change_reading(GtkWidget *widget, const char *action, GVariant *unused) {
  pc_reading_editor_open(PC_READINGS_VIEW(widget)->editor);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  if (id == PROP_REASON_WIDTH)
    g_value_set_int(value, PC_READINGS_VIEW(object)->reason_width);
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
}

static void constructed(GObject *object) {
  PcReadingsView *self = PC_READINGS_VIEW(object);
  G_OBJECT_CLASS(pc_readings_view_parent_class)->constructed(object);
  PcDocument *document = get_document(self);
  self->reason_width = 1;
  self->editor = pc_reading_editor_new(document);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->editor));
  g_signal_connect_object(self->editor, "show", G_CALLBACK(on_editor_shown), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->editor, "hide", G_CALLBACK(on_editor_hidden), self,
                          G_CONNECT_SWAPPED);
  pc_reading_cells_attach(GTK_WIDGET(self->column_view), self->editor);
  g_autoptr(PcReadingsModel) model = pc_readings_model_new(
      document, pc_panel_get_player(PC_PANEL(self)), pc_panel_get_view_state(PC_PANEL(self)),
      pc_reading_editor_get_input(self->editor));
  gtk_single_selection_set_model(self->selection, G_LIST_MODEL(model));
  g_signal_connect_object(model, "items-changed", G_CALLBACK(select_row), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(pc_panel_get_view_state(PC_PANEL(self)), "notify::detailed",
                          G_CALLBACK(choose_columns), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(pc_preferences_get_settings(), "changed::show-redshift",
                          G_CALLBACK(choose_columns), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "notify::selection", G_CALLBACK(select_row), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "notify::throttled-solution", G_CALLBACK(choose_columns), self,
                          G_CONNECT_SWAPPED);
}

static void dispose(GObject *object) {
  PcReadingsView *self = PC_READINGS_VIEW(object);
  g_clear_handle_id(&self->refit, g_source_remove);
  if (self->selection != NULL) {
    g_signal_handlers_disconnect_by_data(self->selection, self);
    g_signal_handlers_disconnect_by_data(self->scroll, self);
  }
  G_OBJECT_CLASS(pc_readings_view_parent_class)->dispose(object);
}

static void pc_readings_view_class_init(PcReadingsViewClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  object->get_property = get_property;
  object->constructed = constructed;
  object->dispose = dispose;

  properties[PROP_REASON_WIDTH] =
      g_param_spec_int("reason-width", NULL, NULL, 0, G_MAXINT, 0, PC_PARAM_READABLE);
  g_object_class_install_properties(object, N_PROPS, properties);
  editor_closed_signal = g_signal_new("editor-closed", PC_TYPE_READINGS_VIEW, G_SIGNAL_RUN_LAST, 0,
                                      NULL, NULL, NULL, G_TYPE_NONE, 0);

  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/readings-view.ui");
  gtk_widget_class_bind_template_child(widget, PcReadingsView, table);
  gtk_widget_class_bind_template_child(widget, PcReadingsView, column_view);
  gtk_widget_class_bind_template_child(widget, PcReadingsView, selection);
  gtk_widget_class_bind_template_child(widget, PcReadingsView, scroll);
  gtk_widget_class_bind_template_callback(widget, on_resized);
  gtk_widget_class_bind_template_callback(widget, on_row_selected);
  gtk_widget_class_bind_template_callback(widget, on_row_activated);
  gtk_widget_class_install_action(widget, "readings.change", NULL, change_reading);
}

static void pc_readings_view_init(PcReadingsView *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  append_columns(self);
}
