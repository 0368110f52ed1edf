#include "app/reading-columns.h"

#include "base/i18n.h"
#include "figure/labels.h"
#include "formats/report.h"

enum {
  NO_UNIT = -1,
  MAX_ALIGNED_DECIMALS = 12,
  PLAIN_DIGITS = 4,      /* without the details */
  SQUEEZE_CHARACTERS = 1 /* by which each column may fall short of its width */
};

/* A bound on what a ray's tolerance leaves in a redshift, in a tabulated metric too. */
static const double REDSHIFT_ERROR = 1e-7;

static const struct {
  const char *property, *heading, *tooltip;
  int characters, digits;
  int field;      /* that gives the unit, as in pc_report_field(); or NO_UNIT */
  int drop_order; /* a narrow view drops 1 first, then 2 and so on, but never 0 */
} COLUMNS[PC_COLUMN_COUNT] = {
    [PC_COLUMN_TAU] =
        {"tau", N_("Reading <i>τ</i>"),
         N_("The emission coordinate: what the pulsar's clock read when the light left"), 15, 9, 0,
         0},
    [PC_COLUMN_T] = {"t", N_("Sent at <i>t</i>"), N_("When the light left"), 10, 5, 1, 2},
    [PC_COLUMN_X] = {"x", "<i>x</i>", N_("Where the light left"), 8, 5, 2, 1},
    [PC_COLUMN_Y] = {"y", "<i>y</i>", N_("Where the light left"), 8, 5, 3, 1},
    [PC_COLUMN_Z] = {"z", "<i>z</i>", N_("Where the light left"), 8, 5, 4, 1},
    [PC_COLUMN_ERROR] = {"error", "± <i>τ</i>", N_("The estimated error of τ"), 6, 1, 5, 3},
    [PC_COLUMN_BY_RAYS] = {"by-rays", N_("<i>τ</i> by rays"),
                           N_("The same reading from a null geodesic, as a check on the grid"), 12,
                           9, 0, 4},
    [PC_COLUMN_DELAY] = {"delay", N_("2nd image"),
                         N_("How much longer the light of the second image travels"), 9, 4, 0, 5},
    [PC_COLUMN_PULSES] =
        {"pulses", N_("Pulses"),
         N_("The reading over the period: whole pulses, and the fraction between two"), 12, 9,
         NO_UNIT, 5},
    [PC_COLUMN_DRIFT] = {"drift", N_("Drift (µs/day)"),
                         N_("How much the pulsar’s clock gains on the receiver’s: gravity speeds "
                            "it up, and its motion slows it"),
                         12, 5, NO_UNIT, 5},
    [PC_COLUMN_REDSHIFT] =
        {"redshift", N_("Redshift"),
         N_("By what fraction the light arrives stretched; negative if it is squeezed"), 10, 6,
         NO_UNIT, 5},
};

enum {
  LAST_TO_DROP = 5
};

const char *pc_column_get_property(PcColumn column) {
  return COLUMNS[column].property;
}

const char *pc_column_get_tooltip(PcColumn column) {
  return _(COLUMNS[column].tooltip);
}

int pc_column_get_width(PcColumn column) {
  return COLUMNS[column].characters;
}

static PcUnit get_unit(PcColumn column, const PcScene *scene) {
  const int field = COLUMNS[column].field;
  return field == NO_UNIT ? PC_UNIT_BARE : pc_report_get_unit(scene, field);
}

char *pc_column_dup_heading(PcColumn column, const PcScene *scene) {
  return pc_dup_axis_name(_(COLUMNS[column].heading), get_unit(column, scene));
}

static char *dup_plain(PcNumeral numeral) {
  return g_strdup(pc_numeral_typeset(numeral).text);
}

/* Spaces as wide as a digit stand in for the digits that cannot be trusted, so that the decimal
 * points line up. */
static char *dup_aligned(PcNumeral numeral, PcColumn column, const PcSolution *solution,
                         int digits) {
  const double depth = solution->depth / get_unit(column, solution->scene).size;
  const int decimals = digits - 1 - (int)floor(log10(depth));
  GString *text = g_string_new(pc_numeral_typeset(numeral).text);
  const char *point = strchr(numeral.text, '.');
  if (point != NULL && strchr(point, 'e') == NULL)
    for (int i = (int)strlen(point + 1); i < MIN(decimals, MAX_ALIGNED_DECIMALS); i++)
      g_string_append(text, "\u2007");
  return g_string_free(text, FALSE);
}

/* Long after t = 0 all the times start alike, and it takes more digits to tell them apart. */
static int count_digits(PcColumn column, const PcSolution *solution, bool detailed) {
  const int usual = detailed || column == PC_COLUMN_PULSES ? COLUMNS[column].digits : PLAIN_DIGITS;
  if (column != PC_COLUMN_TAU && column != PC_COLUMN_T)
    return usual;
  const double shared = floor(log10(1 + fabs(solution->scene->event.t) / solution->depth));
  return (int)fmax(usual, fmin(PLAIN_DIGITS + shared, COLUMNS[column].characters - 2));
}

char *pc_column_dup_text(PcColumn column, const PcSolution *solution, int pulsar, bool detailed) {
  const int digits = count_digits(column, solution, detailed);
  const PcRayImage *images = solution->images[pulsar].at;
  switch (column) {
  case PC_COLUMN_BY_RAYS:
    if (images[0].reading.status != PC_STATUS_OK)
      return g_strdup("–");
    return dup_aligned(pc_report_check(solution, pulsar, digits), column, solution, digits);
  case PC_COLUMN_DELAY:
    if (images[1].reading.status != PC_STATUS_OK)
      return g_strdup("–");
    return dup_plain(pc_report_delay(solution, pulsar, digits));
  case PC_COLUMN_PULSES:
    if (pc_scene_get_pulsar(solution->scene, pulsar)->period <= 0)
      return g_strdup("–");
    return dup_plain(pc_report_pulses(solution, pulsar, digits));
  case PC_COLUMN_REDSHIFT:
    if (images[0].reading.status != PC_STATUS_OK || isnan(images[0].redshift))
      return g_strdup("–");
    return dup_plain(pc_numeral_measured(images[0].redshift, REDSHIFT_ERROR, 0, digits));
  case PC_COLUMN_DRIFT:
    return dup_plain(pc_report_drift(solution, pulsar));
  default:
    return dup_aligned(pc_report_field(solution, pulsar, COLUMNS[column].field, digits), column,
                       solution, digits);
  }
}

static bool has_periods(const PcScene *scene) {
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    if (pc_scene_get_pulsar(scene, i)->period > 0)
      return true;
  return false;
}

PcColumnSet pc_columns_choose(const PcSolution *solution, PcMethod method, bool detailed) {
  /* The solar system's pulsars are too far away to have an emission event in the scene. */
  const bool near = !pc_scene_has_far_pulsars(solution->scene);
  return (PcColumnSet){{
                           [PC_COLUMN_TAU] = true,
                           [PC_COLUMN_T] = near,
                           [PC_COLUMN_X] = near && detailed,
                           [PC_COLUMN_Y] = near && detailed,
                           [PC_COLUMN_Z] = near && detailed,
                           [PC_COLUMN_ERROR] = detailed,
                           [PC_COLUMN_BY_RAYS] = near && detailed && method != PC_METHOD_RAYS,
                           [PC_COLUMN_DELAY] = pc_solution_has_second_images(solution),
                           [PC_COLUMN_PULSES] = has_periods(solution->scene),
                           [PC_COLUMN_DRIFT] = pc_metric_get_body(solution->metric) != NULL,
                           [PC_COLUMN_REDSHIFT] = near,
                       },
                       detailed};
}

void pc_columns_fit(PcColumnSet *columns, int room, int digit_width, int spacing) {
  for (int turn = 1; turn <= LAST_TO_DROP; turn++) {
    int needed = 0;
    for (int i = 0; i < PC_COLUMN_COUNT; i++)
      if (columns->has[i])
        needed += (COLUMNS[i].characters - SQUEEZE_CHARACTERS) * digit_width + spacing;
    if (needed <= room)
      return;
    for (int i = 0; i < PC_COLUMN_COUNT; i++)
      if (COLUMNS[i].drop_order == turn)
        columns->has[i] = false;
  }
}
