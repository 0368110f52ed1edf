#include "scene/locator.h"

struct PcLocator {
  const PcScene *scene;
  PcMetric metric;
  GPtrArray *lines; /* kept from one sample to the next */
  GCancellable *cancellable;
};

PcLocator *pc_locator_new(const PcScene *scene, GCancellable *cancellable) {
  PcLocator locator = {scene, pc_scene_get_metric(scene),
                       g_ptr_array_new_with_free_func((GDestroyNotify)pc_world_line_free),
                       cancellable};
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    g_ptr_array_add(locator.lines, pc_scene_new_line(scene, i));
  return g_memdup2(&locator, sizeof locator);
}

void pc_locator_free(PcLocator *locator) {
  g_ptr_array_unref(locator->lines);
  g_free(locator);
}

PcFix *pc_locator_fix(PcLocator *locator, const GArray *readings) {
  if (readings->len < 4)
    return pc_fix_new_empty("a fix needs four readings");
  g_autofree PcSighting *sightings = g_new(PcSighting, readings->len);
  for (guint i = 0; i < readings->len; i++) {
    const PcGivenReading *reading = &g_array_index(readings, PcGivenReading, i);
    const PcPulsar *pulsar = pc_scene_get_pulsar(locator->scene, reading->pulsar);
    if (!pc_sighting_from_reading(locator->lines->pdata[reading->pulsar],
                                  (PcGauge){pulsar->rate, pulsar->offset}, reading->tau,
                                  reading->sigma, &sightings[i]))
      return pc_fix_new_empty("a pulsar's world line ends before its clock shows the reading");
  }
  return pc_fix_new(&locator->metric, sightings, (int)readings->len, locator->cancellable);
}
