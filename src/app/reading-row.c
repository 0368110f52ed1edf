#include "app/reading-row.h"

#include "app/properties.h"
#include "base/i18n.h"
#include "figure/theme.h"
#include "solve/remedy.h"

struct _PcReadingRow {
  GObject parent;
  int pulsar;
  bool enabled, dimmed, held, recorded;
  char *name, *reason, *explanation, *numbers[PC_COLUMN_COUNT];
};

G_DEFINE_FINAL_TYPE(PcReadingRow, pc_reading_row, G_TYPE_OBJECT)

enum {
  PROP_NAME = 1,
  PROP_ENABLED,
  PROP_DIMMED,
  PROP_HELD,
  PROP_RECORDED,
  PROP_REASON,
  PROP_EXPLANATION,
  PROP_FIRST_COLUMN,
  N_PROPS = PROP_FIRST_COLUMN + PC_COLUMN_COUNT
};
static GParamSpec *properties[N_PROPS];

PcReadingRow *pc_reading_row_new(int pulsar) {
  PcReadingRow *self = g_object_new(PC_TYPE_READING_ROW, NULL);
  self->pulsar = pulsar;
  return self;
}

int pc_reading_row_get_pulsar(PcReadingRow *self) {
  return self->pulsar;
}

static void take_text(PcReadingRow *self, guint id, char **field, char *text) {
  const bool changed = g_strcmp0(*field, text) != 0;
  g_free(*field);
  *field = text;
  if (changed)
    g_object_notify_by_pspec(G_OBJECT(self), properties[id]);
}

char *pc_pulsar_dup_markup(const PcPulsar *pulsar, bool dark) {
  const PcColour colour = pc_theme_get(dark)->pulsars[pulsar->colour];
  return g_markup_printf_escaped("<span color='#%02x%02x%02x'>●</span>  <b>%s</b>",
                                 (int)lroundf(255 * colour.red), (int)lroundf(255 * colour.green),
                                 (int)lroundf(255 * colour.blue), pulsar->name);
}

void pc_reading_row_set_reading(PcReadingRow *self, const PcSolution *solution,
                                const PcColumnSet *columns, bool dark) {
  const PcReading *reading = &solution->readings[self->pulsar];
  const bool ok = reading->status == PC_STATUS_OK;
  PcRemedy remedy = {reading->reason};
  pc_remedy_find(solution, self->pulsar, &remedy);
  if (self->recorded != (solution->scene->recording != NULL)) {
    self->recorded = !self->recorded;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_RECORDED]);
  }
  take_text(self, PROP_NAME, &self->name,
            pc_pulsar_dup_markup(pc_scene_get_pulsar(solution->scene, self->pulsar), dark));
  take_text(self, PROP_REASON, &self->reason,
            ok ? NULL : g_strdup_printf(_("No reading: %s"), remedy.cause));
  take_text(self, PROP_EXPLANATION, &self->explanation,
            ok ? NULL : g_strdup_printf(_("No reading: %s"), reading->reason));
  for (int i = 0; i < PC_COLUMN_COUNT; i++)
    take_text(self, PROP_FIRST_COLUMN + i, &self->numbers[i],
              ok && columns->has[i]
                  ? pc_column_dup_text(i, solution, self->pulsar, columns->detailed)
                  : NULL);
}

void pc_reading_row_set_enabled(PcReadingRow *self, bool enabled) {
  if (enabled == self->enabled)
    return;
  self->enabled = enabled;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_ENABLED]);
}

void pc_reading_row_set_dimmed(PcReadingRow *self, bool dimmed) {
  if (dimmed == self->dimmed)
    return;
  self->dimmed = dimmed;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_DIMMED]);
}

void pc_reading_row_set_held(PcReadingRow *self, bool held) {
  if (held == self->held)
    return;
  self->held = held;
  g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_HELD]);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  PcReadingRow *self = PC_READING_ROW(object);
  switch (id) {
  case PROP_NAME:
    g_value_set_string(value, self->name);
    break;
  case PROP_ENABLED:
    g_value_set_boolean(value, self->enabled);
    break;
  case PROP_DIMMED:
    g_value_set_boolean(value, self->dimmed);
    break;
  case PROP_HELD:
    g_value_set_boolean(value, self->held);
    break;
  case PROP_RECORDED:
    g_value_set_boolean(value, self->recorded);
    break;
  case PROP_REASON:
    g_value_set_string(value, self->reason);
    break;
  case PROP_EXPLANATION:
    g_value_set_string(value, self->explanation);
    break;
  default:
    g_value_set_string(value, self->numbers[id - PROP_FIRST_COLUMN]);
  }
}

static void finalize(GObject *object) {
  PcReadingRow *self = PC_READING_ROW(object);
  g_free(self->name);
  g_free(self->reason);
  g_free(self->explanation);
  for (int i = 0; i < PC_COLUMN_COUNT; i++)
    g_free(self->numbers[i]);
  G_OBJECT_CLASS(pc_reading_row_parent_class)->finalize(object);
}

static void pc_reading_row_class_init(PcReadingRowClass *class) {
  GObjectClass *object = G_OBJECT_CLASS(class);
  object->get_property = get_property;
  object->finalize = finalize;

  properties[PROP_NAME] = g_param_spec_string("name", NULL, NULL, NULL, PC_PARAM_READABLE);
  properties[PROP_ENABLED] = g_param_spec_boolean("enabled", NULL, NULL, FALSE, PC_PARAM_READABLE);
  properties[PROP_DIMMED] = g_param_spec_boolean("dimmed", NULL, NULL, FALSE, PC_PARAM_READABLE);
  properties[PROP_HELD] = g_param_spec_boolean("held", NULL, NULL, FALSE, PC_PARAM_READABLE);
  properties[PROP_RECORDED] =
      g_param_spec_boolean("recorded", NULL, NULL, FALSE, PC_PARAM_READABLE);
  properties[PROP_REASON] = g_param_spec_string("reason", NULL, NULL, NULL, PC_PARAM_READABLE);
  properties[PROP_EXPLANATION] =
      g_param_spec_string("explanation", NULL, NULL, NULL, PC_PARAM_READABLE);
  for (int i = 0; i < PC_COLUMN_COUNT; i++)
    properties[PROP_FIRST_COLUMN + i] =
        g_param_spec_string(pc_column_get_property(i), NULL, NULL, NULL, PC_PARAM_READABLE);
  g_object_class_install_properties(object, N_PROPS, properties);
}

static void pc_reading_row_init(PcReadingRow *self) {
}
