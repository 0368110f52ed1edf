#include "app/lesson-panel.h"

#include "app/window-private.h"

struct _PcLessonPanel {
  GtkBox parent;
  PcWindow *window;
  PcLesson *lesson; /* or NULL */
  guint step;
  guint check; /* the idle source that will look at the goals, or 0 */
  GtkLabel *place, *title, *text, *task, *result;
  GtkWidget *back, *hint;
  GtkButton *next;
};

G_DEFINE_FINAL_TYPE(PcLessonPanel, pc_lesson_panel, GTK_TYPE_BOX)

static void show_outcome(PcLessonPanel *self, bool done) {
  const PcStep *step = pc_lesson_get_step(self->lesson, self->step);
  gtk_widget_set_visible(GTK_WIDGET(self->task), !done && *step->task != '\0');
  gtk_widget_set_visible(self->hint, !done && *step->task != '\0');
  gtk_widget_set_visible(GTK_WIDGET(self->result), done);
  (done || *step->task == '\0' ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(
      GTK_WIDGET(self->next), "suggested-action");
}

/* A task that is done stays done, whatever the user goes on to try. */
static void check(void *data) {
  PcLessonPanel *self = data;
  PcDocument *document = self->window->document;
  const PcSolution *solution = pc_document_get_solution(document);
  const PcView view = pc_window_get_view(self->window);
  self->check = 0;
  if (self->lesson != NULL && solution != NULL && !pc_document_is_stale(document) &&
      (pc_document_get_phase(document) == PC_PHASE_SOLVED ||
       pc_document_get_phase(document) == PC_PHASE_DRAFT) &&
      pc_step_is_done(pc_lesson_get_step(self->lesson, self->step), solution, &view))
    show_outcome(self, true);
}

static void check_soon(PcLessonPanel *self) {
  if (self->lesson != NULL && self->check == 0 && !gtk_widget_get_visible(GTK_WIDGET(self->result)))
    self->check = g_timeout_add_once(50, check, self);
}

static void show_step(PcLessonPanel *self) {
  const PcStep *step = pc_lesson_get_step(self->lesson, self->step);
  g_autofree char *place = g_strdup_printf(_("%u of %u · %s"), self->step + 1,
                                           self->lesson->steps->len, self->lesson->title);
  g_autofree char *task = g_markup_printf_escaped(_("<b>Try it.</b> %s"), step->task);
  g_autofree char *result = g_markup_printf_escaped(_("<b>✓ Done.</b> %s"), step->result);
  gtk_label_set_text(self->place, place);
  gtk_label_set_text(self->title, step->title);
  gtk_label_set_text(self->text, step->text);
  gtk_label_set_markup(self->task, task);
  gtk_label_set_markup(self->result, result);
  gtk_widget_set_sensitive(self->back, self->step > 0);
  gtk_button_set_label(self->next,
                       self->step + 1 < self->lesson->steps->len ? _("_Next") : _("_Finish"));
  show_outcome(self, false);
  pc_window_set_view(self->window, &step->start.view);
}

void pc_lesson_panel_begin(PcLessonPanel *self, PcLesson *lesson) {
  g_clear_pointer(&self->lesson, pc_lesson_free);
  self->lesson = lesson;
  self->step = 0;
  gtk_widget_set_visible(GTK_WIDGET(self), lesson != NULL);
  if (lesson != NULL)
    show_step(self);
}

void pc_lesson_panel_turn(PcLessonPanel *self, int direction) {
  if (self->lesson == NULL || (direction < 0 && self->step == 0))
    return;
  self->step += direction;
  if (self->step == self->lesson->steps->len) {
    pc_lesson_panel_begin(self, NULL);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.gallery", NULL);
    return;
  }
  pc_document_turn_to(self->window->document,
                      pc_scene_copy(pc_lesson_get_step(self->lesson, self->step)->start.scene));
  show_step(self);
}

static void on_hint(PcLessonPanel *self) {
  const PcStep *step = pc_lesson_get_step(self->lesson, self->step);
  pc_document_edit(self->window->document, pc_scene_copy(step->answer.scene));
  pc_window_set_view(self->window, &step->answer.view);
}

static void on_leave(PcLessonPanel *self) {
  pc_lesson_panel_begin(self, NULL);
}

void pc_lesson_panel_bind(PcLessonPanel *self, PcWindow *window) {
  self->window = window;
  g_signal_connect_object(window->document, "progressed", G_CALLBACK(check_soon), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(window->canvas, "drawn", G_CALLBACK(check_soon), self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object) {
  g_clear_handle_id(&PC_LESSON_PANEL(object)->check, g_source_remove);
  g_clear_pointer(&PC_LESSON_PANEL(object)->lesson, pc_lesson_free);
  G_OBJECT_CLASS(pc_lesson_panel_parent_class)->dispose(object);
}

static void pc_lesson_panel_class_init(PcLessonPanelClass *class) {
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget, "/org/pastcone/Pastcone/ui/lesson-panel.ui");
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, place);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, title);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, text);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, task);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, result);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, back);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, hint);
  gtk_widget_class_bind_template_child(widget, PcLessonPanel, next);
  gtk_widget_class_bind_template_callback(widget, on_hint);
  gtk_widget_class_bind_template_callback(widget, on_leave);
}

static void pc_lesson_panel_init(PcLessonPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
