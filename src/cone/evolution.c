#include "cone/evolution.h"

#include "cone/growing-stage.h"

struct PcEvolution {
  PcCone *cone;
  PcStage *stage;
};

PcEvolution *pc_evolution_new(const PcMetric *metric, PcEvent event, const PcSettings *settings) {
  PcEvolution *evolution = g_new0(PcEvolution, 1);
  evolution->cone = pc_cone_new(metric, event);
  evolution->stage = pc_growing_stage_new(metric, event, settings);
  return evolution;
}

void pc_evolution_free(PcEvolution *evolution) {
  evolution->stage->free(evolution->stage);
  pc_cone_unref(evolution->cone);
  g_free(evolution);
}

bool pc_evolution_step(PcEvolution *evolution) {
  PcStage *stage = evolution->stage;
  PcSlab *slab = stage->end_reason == NULL ? stage->step(stage) : NULL;
  if (slab == NULL)
    return false;
  g_autoptr(PcCone) shallower = evolution->cone;
  evolution->cone = pc_cone_new_extended(shallower, slab);
  return true;
}

PcCone *pc_evolution_get_cone(const PcEvolution *evolution) {
  return evolution->cone;
}

const char *pc_evolution_get_end_reason(const PcEvolution *evolution) {
  return evolution->stage->end_reason;
}

double pc_evolution_memory(const PcSettings *settings) {
  return pc_growing_stage_memory(settings->grid);
}
