#include "solve/locator.h"

#include "base/i18n.h"

struct PcLocator {
  const PcScene *scene;
  PcMetric *metric;
  GPtrArray *lines; /* kept from one sample to the next */
  GCancellable *cancellable;
};

PcLocator *pc_locator_new(const PcScene *scene, GCancellable *cancellable) {
  PcLocator locator = {scene, pc_scene_new_metric(scene),
                       g_ptr_array_new_with_free_func((GDestroyNotify)pc_world_line_free),
                       cancellable};
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    g_ptr_array_add(locator.lines, pc_scene_new_line(scene, i));
  return g_memdup2(&locator, sizeof locator);
}

void pc_locator_free(PcLocator *locator) {
  g_ptr_array_unref(locator->lines);
  pc_metric_unref(locator->metric);
  g_free(locator);
}

/* The readings differ by about the receiver's distance from the barycentre. */
static double choose_range(const PcLocator *locator, const PcClosedForm *form,
                           const GArray *readings) {
  double bounds[2] = {INFINITY, -INFINITY};
  for (guint i = 0; i < readings->len; i++) {
    const PcGivenReading *reading = &g_array_index(readings, PcGivenReading, i);
    const PcPulsar *pulsar = pc_scene_get_pulsar(locator->scene, reading->pulsar);
    bounds[0] = fmin(bounds[0], (reading->tau - pulsar->offset) / pulsar->rate);
    bounds[1] = fmax(bounds[1], (reading->tau - pulsar->offset) / pulsar->rate);
  }
  return form->covers(locator->metric, bounds[0]) && form->covers(locator->metric, bounds[1])
             ? 2 * (bounds[1] - bounds[0] + form->orbit_radius)
             : NAN;
}

PcFix *pc_locator_fix(PcLocator *locator, const GArray *readings) {
  if (readings->len < 4)
    return pc_fix_new_empty(_("a fix needs four readings"));
  const PcClosedForm *form = pc_metric_get_closed_form(locator->metric);
  const double range = form != NULL ? choose_range(locator, form, readings) : 0;
  if (form != NULL && isnan(range)) {
    g_autofree char *reason =
        g_strdup_printf(_("the readings lie outside the years %d to %d, where the ephemeris holds"),
                        form->first_year, form->last_year);
    return pc_fix_new_empty(g_intern_string(reason));
  }
  g_autofree PcObservation *observations = g_new(PcObservation, readings->len);
  for (guint i = 0; i < readings->len; i++) {
    const PcGivenReading *reading = &g_array_index(readings, PcGivenReading, i);
    const PcPulsar *pulsar = pc_scene_get_pulsar(locator->scene, reading->pulsar);
    const PcGauge gauge = {pulsar->rate, pulsar->offset};
    if (form != NULL)
      observations[i] = pc_observation_from_afar(pc_scene_get_far(locator->scene, pulsar), gauge,
                                                 reading->tau, reading->standard_error, range);
    else if (!pc_observation_from_reading(locator->lines->pdata[reading->pulsar], gauge,
                                          reading->tau, reading->standard_error, &observations[i]))
      return pc_fix_new_empty(_("a pulsar's world line ends before its clock shows the reading"));
  }
  return pc_fix_new(locator->metric, observations, (int)readings->len, locator->cancellable);
}
