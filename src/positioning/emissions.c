#include "positioning/emissions.h"

#include <gsl/gsl_statistics_double.h>

static PcUse judge(const PcEmission *emission, const PcReceiverOptions *options) {
  const PcSatellite satellite = emission->measured.satellite;
  if (!options->systems[satellite.system] ||
      (options->excluded != NULL &&
       strstr(options->excluded, pc_satellite_get_name(satellite).text) != NULL))
    return PC_USE_EXCLUDED;
  if (emission->broadcast == NULL)
    return PC_USE_NO_ORBIT;
  return emission->broadcast->healthy ? PC_USE_USED : PC_USE_UNHEALTHY;
}

/* The pseudorange is c × (the epoch − the reading), so the reading is −range/c from the epoch. The
 * clock's error hardly changes over its own size, so one correction is enough. */
static void find_emission(PcEmission *emission, PcGpsTime time) {
  const double reading = -emission->measured.range / PC_LIGHT_SPEED;
  const double rough = reading - pc_broadcast_evaluate(emission->broadcast, time, reading).clock;
  emission->state = pc_broadcast_evaluate(emission->broadcast, time, rough);
  emission->t = reading - emission->state.clock - emission->state.eccentricity_term;
}

/* Light takes from 57 to 105 ms from these orbits to the ground. One that is farther than this from
 * the median is so wrong that no fit could start with it. */
static const double MAX_TRAVEL_SPREAD = 0.035;

/* In metres. It covers the air, which is not yet known. */
static const double FIRST_STANDARD_ERROR = 30;

void pc_emissions_init(PcEmissions *emissions, const PcNavigation *navigation, const PcEpoch *epoch,
                       const PcReceiverOptions *options) {
  emissions->navigation = navigation;
  emissions->time = epoch->time;
  emissions->count = epoch->count;
  double times[PC_MAX_TRACKED];
  size_t used = 0;
  for (int i = 0; i < epoch->count; i++) {
    PcEmission *emission = &emissions->at[i];
    *emission = (PcEmission){
        epoch->ranges[i],
        pc_broadcasts_choose(navigation->broadcasts, epoch->ranges[i].satellite, epoch->time),
        .standard_error = FIRST_STANDARD_ERROR};
    emission->use = judge(emission, options);
    if (emission->use != PC_USE_USED)
      continue;
    find_emission(emission, epoch->time);
    times[used++] = emission->t;
  }
  const double median = used > 0 ? gsl_stats_median(times, 1, used) : 0;
  for (int i = 0; i < epoch->count; i++)
    if (emissions->at[i].use == PC_USE_USED &&
        !(fabs(emissions->at[i].t - median) < MAX_TRAVEL_SPREAD))
      emissions->at[i].use = PC_USE_OUTLIER;
}

/* Lower than this, the model of the troposphere fails. */
static const double MIN_ELEVATION = 5 * G_PI / 180;

/* Typical errors, in metres: of a broadcast orbit and clock, of the code at a high elevation, and
 * of the troposphere at the zenith. A satellite's own stated accuracy is a cautious bound, of which
 * a sixth is typical. */
static const double ORBIT_ERROR = 0.5;
static const double STATED_SHARE = 1.0 / 6;
static const double CODE_ERROR = 0.3;
static const double TROPOSPHERE_ERROR = 0.08;

/* The share of the code's variance that changes too slowly to average out. */
static const double LASTING_SHARE = 0.1;

/* Taking the ionosphere from two codes triples their noise. */
static const double PAIR_GAIN = 3;

/* A model's error, over the delay that it gives: with coefficients, and with the night's delay. */
static const double MODEL_ERROR = 0.3;
static const double NIGHT_ERROR = 1.5;

static double estimate_error(const PcEmission *emission, const PcIonosphere *model,
                             double elevation) {
  const bool paired = !isnan(emission->measured.ionosphere);
  const double code = CODE_ERROR * (paired ? PAIR_GAIN : 1) * hypot(1, 1 / sin(elevation)) *
                      sqrt(1.0 / emission->measured.samples + LASTING_SHARE);
  const double share = model->has_klobuchar || model->has_galileo ? MODEL_ERROR : NIGHT_ERROR;
  return hypot(
      hypot(fmax(ORBIT_ERROR, STATED_SHARE * emission->broadcast->accuracy), code),
      hypot(TROPOSPHERE_ERROR / sin(elevation), paired ? 0 : share * emission->ionosphere));
}

/* A measured delay includes the receiver's own, which is unknown. So the measured ones are moved to
 * agree with the model on the whole, and satellites with one frequency can then join them. */
static void use_measured_ionosphere(PcEmissions *emissions, PcSystem system) {
  PcEmission *paired[PC_MAX_TRACKED];
  double excess[PC_MAX_TRACKED];
  size_t count = 0;
  for (int i = 0; i < emissions->count; i++) {
    PcEmission *emission = &emissions->at[i];
    if (emission->use == PC_USE_USED && emission->measured.satellite.system == system &&
        !isnan(emission->measured.ionosphere)) {
      paired[count] = emission;
      excess[count++] = emission->measured.ionosphere - emission->ionosphere;
    }
  }
  const double bias = count > 0 ? gsl_stats_median(excess, 1, count) : 0;
  for (size_t i = 0; i < count; i++)
    paired[i]->ionosphere = paired[i]->measured.ionosphere - bias;
}

void pc_emissions_assume_place(PcEmissions *emissions, PcVec3 place) {
  const PcGeodetic geodetic = pc_geodetic_from(place);
  const PcIonosphere *model = &emissions->navigation->ionosphere;
  for (int i = 0; i < emissions->count; i++) {
    PcEmission *emission = &emissions->at[i];
    if (emission->use != PC_USE_USED && emission->use != PC_USE_LOW)
      continue;
    const PcLook look = pc_look_from(geodetic, pc_vec3_sub(emission->state.position, place));
    emission->use = look.elevation >= MIN_ELEVATION ? PC_USE_USED : PC_USE_LOW;
    if (emission->use == PC_USE_LOW)
      continue;
    emission->troposphere = pc_troposphere_find_delay(geodetic, look.elevation);
    emission->ionosphere = pc_ionosphere_find_delay(model, emissions->time, geodetic, look);
    emission->standard_error = estimate_error(emission, model, look.elevation);
  }
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++)
    use_measured_ionosphere(emissions, system);
}

/* Leaving out the rotation is to take the Earth's turning axes as if they stood still. */
static double get_rotation(const bool effects[]) {
  return effects[PC_EFFECT_ROTATION] ? PC_EARTH_ROTATION : 0;
}

PcObservation pc_emission_observe(const PcEmission *emission, const bool effects[],
                                  double system_offset) {
  const double t = emission->t;
  const PcVec3 place = emission->state.position;
  PcEvent event = {t, pc_vec3_scale(place, 1 / PC_LIGHT_SPEED)};
  if (effects[PC_EFFECT_SHAPIRO])
    event = pc_event_from_isotropic(event);
  event.position = pc_turn_about_z(event.position, get_rotation(effects) * t);
  event.t += (effects[PC_EFFECT_IONOSPHERE] * emission->ionosphere +
              effects[PC_EFFECT_TROPOSPHERE] * emission->troposphere) /
             PC_LIGHT_SPEED;
  if (!effects[PC_EFFECT_ECCENTRICITY])
    event.t += emission->state.eccentricity_term;
  if (emission->measured.satellite.system == PC_SYSTEM_GALILEO)
    event.t += system_offset;
  /* The velocity would change only the weight, and by a part in 100,000. */
  return (PcObservation){event, .reading_rate = 1, emission->standard_error / PC_LIGHT_SPEED};
}

PcVec3 pc_emission_frame_to_earth(PcEvent event, const bool effects[], double *t) {
  if (effects[PC_EFFECT_SHAPIRO])
    event = pc_event_to_isotropic(event);
  *t = event.t;
  return pc_vec3_scale(pc_turn_about_z(event.position, -get_rotation(effects) * event.t),
                       PC_LIGHT_SPEED);
}
