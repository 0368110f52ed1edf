/* A spinning mass. kerr-schild.h gives its metric. */
#include "spacetime/body.h"

/* Fast enough for the ergosphere and the dragging of light to show in a picture. */
static const double PROPOSED_SPIN = 0.9;

static void adapt(PcSpacetime *spacetime, PcVec3 receiver, double extent) {
  pc_kerr_schild_place_mass(spacetime, receiver, extent);
  if (pc_spacetime_get_number(spacetime, "spin") == 0)
    pc_spacetime_set_number(spacetime, "spin", PROPOSED_SPIN);
}

static void sample(const PcMetric *metric, double t, PcMetricRow *row) {
  pc_kerr_sample(&metric->hole, row);
}

static PcFlow flow(const PcMetric *metric, PcEvent event, const double momentum[4]) {
  return pc_kerr_flow(&metric->hole, event, momentum);
}

static double get_orbit_speed(const PcMetric *metric, double radius) {
  return pc_kerr_get_orbit_speed(&metric->hole, radius);
}

const PcMetricClass pc_kerr_class = {
    "kerr",
    N_("Kerr"),
    (const PcKey *const[]){&PC_MASS_KEY, &PC_SPIN_KEY, &PC_CENTRE_KEY, &PC_RADIUS_KEY, &PC_DAY_KEY,
                           &PC_FLATTENING_KEY, NULL},
    .check = pc_body_check,
    .adapt = adapt,
    .create = pc_body_create,
    .size = sizeof(PcMetric),
    .sample = sample,
    .flow = flow,
    .get_orbit_speed = get_orbit_speed,
};

PcMetric *pc_metric_new_kerr(PcHole hole) {
  return hole.mass != 0 ? pc_kerr_schild_alloc(&pc_kerr_class, hole) : pc_metric_new_minkowski();
}
