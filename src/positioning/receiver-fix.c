#include "positioning/receiver-fix.h"

#include "base/i18n.h"
#include "positioning/emissions.h"
#include "positioning/fix.h"

const char *const PC_EFFECT_NAMES[] = {"eccentricity", "rotation",    "shapiro",
                                       "ionosphere",   "troposphere", NULL};
const char *const PC_SYSTEM_NAMES[] = {"gps", "galileo", NULL};

static const struct {
  const char *name, *label;
} USES[] = {
    [PC_USE_USED] = {"used", N_("used")},
    [PC_USE_EXCLUDED] = {"excluded", N_("left out by choice")},
    [PC_USE_NO_ORBIT] = {"no-orbit", N_("without an orbit for this time")},
    [PC_USE_UNHEALTHY] = {"unhealthy", N_("unhealthy by its own report")},
    [PC_USE_LOW] = {"low", N_("too low in the sky")},
    [PC_USE_OUTLIER] = {"outlier", N_("at odds with the others")},
};

const char *pc_use_get_name(PcUse use) {
  return USES[use].name;
}

const char *pc_use_get_label(PcUse use) {
  return _(USES[use].label);
}

PcReceiverOptions pc_receiver_options_with_all_effects(const PcReceiverOptions *options) {
  PcReceiverOptions all = *options;
  for (PcEffect effect = 0; effect < PC_EFFECT_COUNT; effect++)
    all.effects[effect] = true;
  return all;
}

bool pc_receiver_options_have_all_effects(const PcReceiverOptions *options) {
  return memchr(options->effects, false, sizeof options->effects) == NULL;
}

/* The emissions that are in use, as pc_fix_new() takes them. */
typedef struct {
  int count;
  int indices[PC_MAX_TRACKED];
  PcObservation observations[PC_MAX_TRACKED];
} Chosen;

/* Four readings may have a second solution, out in space. */
static const PcLocation *choose_nearest_to_ground(const PcFix *found) {
  const PcLocation *best = NULL;
  double least = INFINITY;
  for (guint i = 0; i < found->solutions->len; i++) {
    const PcLocation *location = pc_fix_get_solution(found, i);
    const double height = fabs(pc_vec3_length(location->event.position) - PC_EARTH_RADIUS);
    if (location->has_covariance && height < least) {
      least = height;
      best = location;
    }
  }
  return best;
}

/* In seconds, which is 100 m. The receiver may delay one system more than the other by tens of
 * metres. Knowing no more than that, three satellites of one and one of the other still give a fix,
 * with an error to match. */
static const double SYSTEM_OFFSET_ERROR = 3.3e-7;

/* The offset b between the systems is a fifth unknown, in which the residuals r are linear. For the
 * weights W, the Jacobian J, the covariance C, and g = 1 for Galileo's satellites and 0 for the
 * rest, least squares gives b the variance 1 / (gᵀWg − vᵀCv) with v = JᵀWg, and the step −gᵀWr
 * times that. Returns the step, and widens the fix's covariance by b's. */
static double step_system_offset(const PcEmissions *emissions, const Chosen *chosen,
                                 const PcLocation *location, PcReceiverFix *fix) {
  double information = pow(SYSTEM_OFFSET_ERROR, -2);
  double pull = information * fix->system_offset;
  double v[4] = {0};
  int galileo = 0;
  for (int i = 0; i < chosen->count; i++) {
    if (emissions->at[chosen->indices[i]].measured.satellite.system != PC_SYSTEM_GALILEO)
      continue;
    const PcObservation *observation = &chosen->observations[i];
    const double weight = pow(observation->standard_error, -2);
    const PcEvent row = {
        1, pc_vec3_unit(pc_vec3_sub(observation->emission.position, location->event.position))};
    for (int k = 0; k < 4; k++)
      v[k] += weight * pc_event_get(row, k);
    information += weight;
    pull += weight * location->residuals[i];
    galileo++;
  }
  if (galileo == 0 || galileo == chosen->count)
    return -fix->system_offset;
  double move[4] = {0}; /* Cv */
  for (int n = 0; n < 16; n++)
    move[n / 4] += location->covariance[n / 4][n % 4] * v[n % 4];
  for (int k = 0; k < 4; k++)
    information -= v[k] * move[k];
  for (int n = 0; n < 16; n++)
    fix->covariance[n / 4][n % 4] += move[n / 4] * move[n % 4] / information;
  return -pull / information;
}

typedef struct {
  int outlier; /* among the emissions, or −1 */
  double offset_step;
} Outcome;

static void take_location(const Chosen *chosen, const PcLocation *location, const bool effects[],
                          PcReceiverFix *fix) {
  double t = 0;
  fix->position = pc_emission_frame_to_earth(location->event, effects, &t);
  fix->event = pc_earth_fixed_to_event(t, fix->position);
  fix->residual = location->residual;
  fix->gdop = location->gdop;
  memcpy(fix->covariance, location->covariance, sizeof fix->covariance);
  for (int i = 0; i < chosen->count; i++)
    fix->satellites[chosen->indices[i]].residual = location->residuals[i];
}

/* Where the readings scatter more than was expected, the scatter is the better guide. */
static void widen_covariance(const Chosen *chosen, const PcLocation *location, PcReceiverFix *fix) {
  double chi_squared = 0;
  for (int i = 0; i < chosen->count; i++)
    chi_squared += pow(location->residuals[i] / chosen->observations[i].standard_error, 2);
  for (int n = 0; n < 16; n++)
    fix->covariance[n / 4][n % 4] *= chi_squared / (chosen->count - 4);
}

/* A fix may be this many times the Earth's radius from its centre, or that many times less. That
 * allows for a receiver in a low orbit, and for a first fix with a gross outlier. */
static const double MAX_RADIUS_RATIO = 2;

/* Sets the fix's reason if it fails. */
static Outcome locate(const PcEmissions *emissions, const bool effects[], PcReceiverFix *fix) {
  Chosen chosen;
  chosen.count = 0;
  for (int i = 0; i < emissions->count; i++) {
    if (emissions->at[i].use != PC_USE_USED)
      continue;
    chosen.indices[chosen.count] = i;
    chosen.observations[chosen.count++] =
        pc_emission_observe(&emissions->at[i], effects, fix->system_offset);
  }
  if (chosen.count < 4) {
    fix->reason = _("too few satellites: a fix needs four");
    return (Outcome){-1};
  }
  const PcBody earth = {pc_hole_kerr(pc_vec3(0, 0, 0), PC_EARTH_MASS, 0), PC_EARTH_RADIUS};
  g_autoptr(PcMetric) metric =
      effects[PC_EFFECT_SHAPIRO] ? pc_metric_new_filled_body(earth) : pc_metric_new_minkowski();
  g_autoptr(PcFix) found = pc_fix_new(metric, chosen.observations, chosen.count, NULL);
  const PcLocation *location = choose_nearest_to_ground(found);
  if (location == NULL) {
    fix->degenerate = found->degenerate;
    fix->reason =
        found->reason != NULL ? found->reason : _("the satellites lie on one circle of the sky");
    return (Outcome){-1};
  }
  if (!(fabs(log(pc_vec3_length(location->event.position) / PC_EARTH_RADIUS)) <
        log(MAX_RADIUS_RATIO))) {
    fix->reason = _("the readings meet nowhere near the Earth's surface");
    return (Outcome){-1};
  }
  take_location(&chosen, location, effects, fix);
  const double step = step_system_offset(emissions, &chosen, location, fix);
  fix->inconsistent = found->inconsistent;
  if (found->inconsistent)
    widen_covariance(&chosen, location, fix);
  return (Outcome){found->outlier >= 0 ? chosen.indices[found->outlier] : -1, step};
}

/* In metres. A move of the place this small changes the air's delays by under a millimetre. */
static const double SETTLED_PLACE = 0.2;
static const double SETTLED_OFFSET = 1e-3;

/* Three are usual. A satellite on the edge of being low could come and go for ever. */
static const int MAX_PASSES = 8;

/* The air's delays depend on the place, so the two are found in turn. Returns an outlier, or −1. */
static int settle(PcEmissions *emissions, const bool effects[], PcReceiverFix *fix) {
  Outcome outcome = {-1};
  for (int pass = 0; pass < MAX_PASSES && fix->reason == NULL; pass++) {
    const PcVec3 assumed = fix->position;
    fix->system_offset += outcome.offset_step;
    pc_emissions_assume_place(emissions, assumed);
    outcome = locate(emissions, effects, fix);
    if (pc_vec3_distance(fix->position, assumed) < SETTLED_PLACE &&
        fabs(outcome.offset_step) * PC_LIGHT_SPEED < SETTLED_OFFSET)
      break;
  }
  return outcome.outlier;
}

/* The move that this causes is a known error, so the covariance takes it in. */
static void leave_out(const PcEmissions *emissions, const bool effects[], PcReceiverFix *fix) {
  const PcReceiverFix full = *fix;
  fix->system_offset += locate(emissions, effects, fix).offset_step;
  locate(emissions, effects, fix);
  const PcEvent move = {fix->event.t - full.event.t,
                        pc_vec3_sub(fix->event.position, full.event.position)};
  for (int n = 0; n < 16; n++)
    fix->covariance[n / 4][n % 4] =
        full.covariance[n / 4][n % 4] + pc_event_get(move, n / 4) * pc_event_get(move, n % 4);
}

/* If more than this share seem to be outliers, the receiver is only noisier than was expected. */
static const double MAX_OUTLIER_SHARE = 0.3;

void pc_receiver_fix_find(const PcNavigation *navigation, const PcEpoch *epoch,
                          const PcReceiverOptions *options, PcReceiverFix *fix) {
  *fix = (PcReceiverFix){epoch->time, epoch->count};
  g_autofree PcEmissions *emissions = g_new(PcEmissions, 1);
  pc_emissions_init(emissions, navigation, epoch, options);
  const PcReceiverOptions all = pc_receiver_options_with_all_effects(options);
  locate(emissions, all.effects, fix);
  for (int outliers = 1; fix->reason == NULL; outliers++) {
    const int outlier = settle(emissions, all.effects, fix);
    if (outlier < 0 || outliers > fmax(MAX_OUTLIER_SHARE * epoch->count, 1))
      break;
    emissions->at[outlier].use = PC_USE_OUTLIER;
  }
  if (fix->reason == NULL && !pc_receiver_options_have_all_effects(options))
    leave_out(emissions, options->effects, fix);
  for (int i = 0; i < epoch->count; i++) {
    fix->satellites[i].satellite = epoch->ranges[i].satellite;
    fix->satellites[i].use = emissions->at[i].use;
  }
}

int pc_receiver_fix_count(const PcReceiverFix *fix, PcUse use) {
  int count = 0;
  for (int i = 0; i < fix->count; i++)
    count += fix->satellites[i].use == use;
  return count;
}

PcVec3 pc_receiver_fix_get_errors(const PcReceiverFix *fix) {
  const PcGeodetic place = pc_geodetic_from(fix->position);
  PcVec3 errors;
  for (int axis = 0; axis < 3; axis++) {
    const PcVec3 along = pc_geodetic_from_local(place, pc_vec3_axis(axis));
    double variance = 0;
    for (int n = 0; n < 9; n++)
      variance += along.at[n / 3] * fix->covariance[1 + n / 3][1 + n % 3] * along.at[n % 3];
    errors.at[axis] = PC_LIGHT_SPEED * sqrt(variance);
  }
  return errors;
}

static void append_names(const PcReceiverFix *fix, PcUse use, GString *text) {
  if (pc_receiver_fix_count(fix, use) == 0)
    return;
  g_string_append_printf(text, "; %s:", pc_use_get_label(use));
  for (int i = 0; i < fix->count; i++)
    if (fix->satellites[i].use == use)
      g_string_append_printf(text, " %s", pc_satellite_get_name(fix->satellites[i].satellite).text);
}

char *pc_receiver_fix_dup_verdict(const PcReceiverFix *fix) {
  GString *text = g_string_new(NULL);
  const int used = pc_receiver_fix_count(fix, PC_USE_USED);
  if (fix->reason != NULL)
    g_string_printf(text, _("No solution: %s; %d of %d can be used"), fix->reason, used,
                    fix->count);
  else
    g_string_printf(text, _("%d satellites"), used);
  append_names(fix, PC_USE_OUTLIER, text);
  append_names(fix, PC_USE_UNHEALTHY, text);
  append_names(fix, PC_USE_LOW, text);
  if (fix->reason != NULL)
    append_names(fix, PC_USE_NO_ORBIT, text);
  else if (fix->inconsistent)
    g_string_append(text, _("; no place fits them all as well as it should"));
  return g_string_free(text, FALSE);
}
