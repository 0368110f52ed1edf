/* A mass that does not spin. Its metric is Kerr's with a = 0. */
#include "spacetime/body.h"

static bool check(const PcSpacetime *spacetime, const char **blamed, GError **error) {
  if (pc_spacetime_get_number(spacetime, "spin") != 0)
    return PC_BLAME(blamed, "spin", error, "a Schwarzschild hole does not spin; use metric = kerr");
  return pc_body_check(spacetime, blamed, error);
}

static void adapt(PcSpacetime *spacetime, PcVec3 receiver, double extent) {
  pc_kerr_schild_place_mass(spacetime, receiver, extent);
  pc_spacetime_set_number(spacetime, "spin", 0);
}

const PcMetricClass pc_schwarzschild_class = {
    "schwarzschild",
    N_("Schwarzschild"),
    (const PcKey *const[]){&PC_MASS_KEY, &PC_CENTRE_KEY, &PC_RADIUS_KEY, &PC_DAY_KEY,
                           &PC_FLATTENING_KEY, NULL},
    .check = check,
    .adapt = adapt,
    .create = pc_body_create,
};
