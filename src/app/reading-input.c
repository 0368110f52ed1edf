#include "app/reading-input.h"

#include "app/properties.h"
#include "app/reading-task.h"
#include "base/i18n.h"
#include "scene/display.h"
#include "scene/edits.h"

enum {
  STEPS_IN_DEPTH = 200, /* at most; the depth is that of the picture's cone */
  TICKS_IN_STEP = 10
};

enum {
  PROP_ACTIVE = 1,
  PROP_STEP,
  PROP_ORIGIN,
  PROP_READING,
  PROP_NOTE,
  PROP_PROBLEM,
  PROP_BUSY,
  N_PROPS
};

/* A slide beyond an end that is known need not search for it again. */
typedef struct {
  double reading;
  char *problem; /* NULL until the end has been met */
} End;

struct _PcReadingInput {
  GObject parent;
  PcDocument *document;
  bool active;

  PcSolution *start; /* NULL while the document has no solution of its present scene */
  int pulsar;
  double step, origin;
  PcCoordinateLine line;
  End lower, upper;
  char *note, *problem;

  double reading; /* that is wanted */
  double arrived; /* that the event has */
  bool waiting;   /* no task has yet been given the wanted reading */
  bool typed;     /* that reading is exact, and does not stop at the line's end */
  bool running;
  PcReadingRequest request; /* of the running task; its start is NULL once that is not wanted */

  bool sliding;
  bool amends;  /* the next move belongs to the last step of undo */
  int edits;    /* steps of undo since the line's start */
  bool editing; /* the scene is being changed from here */

  GValue notified[N_PROPS];
};

G_DEFINE_FINAL_TYPE(PcReadingInput, pc_reading_input, G_TYPE_OBJECT)

static GParamSpec *properties[N_PROPS];

static void notify_changes(PcReadingInput *self) {
  pc_object_notify_changes(G_OBJECT(self), properties, self->notified, N_PROPS);
}

static void set_text(char **field, const char *text) {
  g_free(*field);
  *field = g_strdup(text);
}

static char *dup_note(const PcScene *scene, const PcCoordinateLine *line) {
  const char *names[3] = {0};
  for (int i = 0; i < line->held_count; i++)
    names[i] = pc_scene_get_pulsar(scene, line->held[i])->name;
  switch (line->held_count) {
  case 0:
    return g_strdup(_("There is no other reading to hold, so the event takes the shortest way."));
  case 1:
    return g_strdup_printf(
        _("The event takes the shortest way that holds the reading of pulsar %s."), names[0]);
  case 2:
    return g_strdup_printf(
        _("The event takes the shortest way that holds the readings of pulsars %s and %s."),
        names[0], names[1]);
  default:
    return g_strdup_printf(_("The event moves so that pulsars %s, %s and %s keep their readings."),
                           names[0], names[1], names[2]);
  }
}

static void move_event(PcReadingInput *self, PcEvent event) {
  PcScene *edited = pc_scene_copy(pc_document_get_scene(self->document));
  pc_scene_move_event(edited, event);
  /* A step that has been saved stays as it is. */
  const bool amends = self->amends && pc_document_is_modified(self->document);
  self->editing = true;
  if (amends) {
    pc_document_amend(self->document, edited);
  } else if (pc_document_edit(self->document, edited)) {
    self->edits++;
    self->amends = true;
  }
  self->editing = false;
}

static void take_result(PcReadingInput *self, const PcReadingResult *result) {
  if (self->note == NULL && self->step > 0 && isfinite(result->line.reached)) {
    self->line = result->line;
    self->note = dup_note(self->start->scene, &self->line);
  }
  if (result->moved && result->reading != self->arrived) {
    move_event(self, result->event);
    self->arrived = result->reading;
  }
  if (result->problem != NULL && result->moved) {
    End *end = self->request.reading > self->origin ? &self->upper : &self->lower;
    end->reading = result->reading;
    set_text(&end->problem, result->problem);
  }
  if (self->waiting)
    return;
  self->reading = self->arrived;
  if (result->problem != NULL)
    set_text(&self->problem, result->problem);
}

static void start_task(PcReadingInput *self);

static void on_task_done(GObject *source, GAsyncResult *task, void *data) {
  g_autoptr(PcReadingInput) self = data;
  g_autoptr(PcReadingResult) result = pc_reading_task_finish(task);
  self->running = false;
  if (self->request.start != NULL)
    take_result(self, result);
  start_task(self);
  notify_changes(self);
}

/* One task runs at a time, and the next goes straight to the latest reading. The first finds out
 * which readings are held. */
static void start_task(PcReadingInput *self) {
  const bool asked = self->request.start != NULL;
  if (self->running || self->start == NULL || (asked && !self->waiting))
    return;
  self->request = (PcReadingRequest){self->start, self->pulsar, self->waiting ? self->reading : NAN,
                                     self->typed ? 0 : self->step / TICKS_IN_STEP};
  self->waiting = false;
  self->running = true;
  pc_reading_task_start(&self->request, on_task_done, g_object_ref(self));
}

static void forget_line(PcReadingInput *self) {
  g_clear_pointer(&self->start, pc_solution_unref);
  g_clear_pointer(&self->note, g_free);
  g_clear_pointer(&self->problem, g_free);
  g_clear_pointer(&self->lower.problem, g_free);
  g_clear_pointer(&self->upper.problem, g_free);
  self->request.start = NULL;
  self->line.held_count = 0;
  self->step = 0;
  self->edits = 0;
  self->waiting = self->amends = false;
}

static void find_line(PcReadingInput *self) {
  PcSolution *solution = pc_document_get_solution(self->document);
  const int pulsar = pc_document_get_current_pulsar(self->document);
  if (!self->active || self->start != NULL || solution == NULL || pulsar < 0 ||
      pc_document_is_stale(self->document) || pc_document_is_dragging(self->document))
    return;
  const PcReading *reading = pc_reading_task_get_reading(solution, pulsar);
  if (reading->status == PC_STATUS_PENDING)
    return;
  self->start = pc_solution_ref(solution);
  self->pulsar = pulsar;
  if (reading->status == PC_STATUS_OK) {
    const double unit = pc_scene_get_unit(solution->scene, PC_DIMENSION_TIME).size;
    const double rate = fabs(pc_scene_get_pulsar(solution->scene, pulsar)->rate);
    self->step = unit * pc_round_step(solution->depth * rate / STEPS_IN_DEPTH / unit);
    self->origin = self->arrived = reading->tau;
    if (!self->waiting)
      self->reading = reading->tau;
  }
  start_task(self);
}

static void on_solution(PcReadingInput *self) {
  find_line(self);
  notify_changes(self);
}

static void on_changed_elsewhere(PcReadingInput *self) {
  if (self->editing)
    return;
  forget_line(self);
  self->active &= pc_document_get_current_pulsar(self->document) >= 0 &&
                  pc_document_get_scene(self->document)->recording == NULL;
  on_solution(self);
}

static void on_opened(PcReadingInput *self) {
  pc_reading_input_set_active(self, false);
}

PcReadingInput *pc_reading_input_new(PcDocument *document) {
  PcReadingInput *self = g_object_new(PC_TYPE_READING_INPUT, NULL);
  self->document = g_object_ref(document);
  const struct {
    const char *signal;
    void (*handler)(PcReadingInput *self);
  } handlers[] = {
      {"notify::scene", on_changed_elsewhere},
      {"notify::current-pulsar", on_changed_elsewhere},
      {"notify::solution", on_solution},
      {"notify::dragging", on_solution},
      {"opened", on_opened},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(handlers); i++)
    g_signal_connect_object(document, handlers[i].signal, G_CALLBACK(handlers[i].handler), self,
                            G_CONNECT_SWAPPED);
  return self;
}

bool pc_reading_input_is_active(PcReadingInput *self) {
  return self->active;
}

void pc_reading_input_set_active(PcReadingInput *self, bool active) {
  if (active == self->active)
    return;
  self->active = active;
  pc_reading_input_end_slide(self);
  on_changed_elsewhere(self);
}

double pc_reading_input_get_step(PcReadingInput *self) {
  return self->step;
}

double pc_reading_input_get_origin(PcReadingInput *self) {
  return self->origin;
}

double pc_reading_input_get_reading(PcReadingInput *self) {
  return self->reading;
}

int pc_reading_input_get_pulsar(PcReadingInput *self) {
  return self->pulsar;
}

const PcSolution *pc_reading_input_get_start(PcReadingInput *self) {
  return self->start;
}

const char *pc_reading_input_get_note(PcReadingInput *self) {
  return self->note;
}

bool pc_reading_input_holds(PcReadingInput *self, int pulsar) {
  for (int i = 0; i < self->line.held_count; i++)
    if (self->line.held[i] == pulsar)
      return true;
  return false;
}

const char *pc_reading_input_get_problem(PcReadingInput *self) {
  return self->problem;
}

bool pc_reading_input_is_busy(PcReadingInput *self) {
  return self->active && (self->start == NULL || self->running);
}

static void send_to(PcReadingInput *self, double reading, bool typed, const char *problem) {
  self->reading = reading;
  self->typed = typed;
  self->waiting = true;
  set_text(&self->problem, problem);
  start_task(self);
  notify_changes(self);
}

void pc_reading_input_set_reading(PcReadingInput *self, double reading) {
  pc_reading_input_end_slide(self);
  self->amends = false;
  send_to(self, reading, true, NULL);
}

void pc_reading_input_slide_to(PcReadingInput *self, double reading) {
  if (self->step == 0 || (!self->sliding && pc_document_is_dragging(self->document)))
    return;
  if (!self->sliding) {
    self->sliding = true;
    self->amends = false;
    pc_document_begin_drag(self->document, -1);
  }
  const double tick = self->step / TICKS_IN_STEP;
  reading = fabs(reading - self->origin) < tick / 2 ? self->origin : tick * round(reading / tick);
  if (self->upper.problem != NULL && reading > self->upper.reading)
    send_to(self, self->upper.reading, false, self->upper.problem);
  else if (self->lower.problem != NULL && reading < self->lower.reading)
    send_to(self, self->lower.reading, false, self->lower.problem);
  else
    send_to(self, reading, false, NULL);
}

/* A move that is still on its way will amend the slide's step. */
void pc_reading_input_end_slide(PcReadingInput *self) {
  if (!self->sliding)
    return;
  self->sliding = false;
  pc_document_end_drag(self->document);
}

/* Undoing leaves a scene unmodified if it was so before, and lets Redo bring the moves back. */
void pc_reading_input_revert(PcReadingInput *self) {
  pc_reading_input_end_slide(self);
  if (self->start == NULL || pc_document_is_dragging(self->document))
    return;
  self->editing = true;
  for (; self->edits > 0; self->edits--)
    pc_document_undo(self->document);
  self->amends = false;
  /* The history may have been too short. */
  if (!pc_event_equal(pc_document_get_scene(self->document)->event, self->start->scene->event))
    move_event(self, self->start->scene->event);
  self->editing = false;
  on_changed_elsewhere(self);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  PcReadingInput *self = PC_READING_INPUT(object);
  switch (id) {
  case PROP_ACTIVE:
    g_value_set_boolean(value, self->active);
    break;
  case PROP_STEP:
    g_value_set_double(value, self->step);
    break;
  case PROP_ORIGIN:
    g_value_set_double(value, self->origin);
    break;
  case PROP_READING:
    g_value_set_double(value, self->reading);
    break;
  case PROP_NOTE:
    g_value_set_string(value, self->note);
    break;
  case PROP_PROBLEM:
    g_value_set_string(value, self->problem);
    break;
  case PROP_BUSY:
    g_value_set_boolean(value, pc_reading_input_is_busy(self));
    break;
  default:
    G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
  }
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec) {
  if (id == PROP_ACTIVE)
    pc_reading_input_set_active(PC_READING_INPUT(object), g_value_get_boolean(value));
  else
    G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
}

static void finalize(GObject *object) {
  PcReadingInput *self = PC_READING_INPUT(object);
  forget_line(self);
  pc_values_clear(self->notified, N_PROPS);
  g_object_unref(self->document);
  G_OBJECT_CLASS(pc_reading_input_parent_class)->finalize(object);
}

static GParamSpec *number_spec_new(const char *name) {
  return g_param_spec_double(name, NULL, NULL, -G_MAXDOUBLE, G_MAXDOUBLE, 0, PC_PARAM_READABLE);
}

static void pc_reading_input_class_init(PcReadingInputClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  object->get_property = get_property;
  object->set_property = set_property;
  object->finalize = finalize;

  properties[PROP_ACTIVE] = g_param_spec_boolean("active", NULL, NULL, FALSE, PC_PARAM_READWRITE);
  properties[PROP_STEP] = number_spec_new("step");
  properties[PROP_ORIGIN] = number_spec_new("origin");
  properties[PROP_READING] = number_spec_new("reading");
  properties[PROP_NOTE] = g_param_spec_string("note", NULL, NULL, NULL, PC_PARAM_READABLE);
  properties[PROP_PROBLEM] = g_param_spec_string("problem", NULL, NULL, NULL, PC_PARAM_READABLE);
  properties[PROP_BUSY] = g_param_spec_boolean("busy", NULL, NULL, FALSE, PC_PARAM_READABLE);
  g_object_class_install_properties(object, N_PROPS, properties);
}

static void pc_reading_input_init(PcReadingInput *self) {
  notify_changes(self);
}
