#include "scene/display.h"

static const char *const SYSTEMS[][PC_DIMENSION_COUNT] = {
    [PC_UNITS_EARTH] = {[PC_DIMENSION_TIME] = "s", "km", "Mearth", "km/s"},
    [PC_UNITS_STELLAR] = {[PC_DIMENSION_TIME] = "ms", "km", "Msun", "c"},
    [PC_UNITS_SOLAR] = {[PC_DIMENSION_TIME] = "s", "au", "Msun", "km/s"},
};

PcUnit pc_scene_get_unit(const PcScene *scene, PcDimension dimension) {
  const char *name = SYSTEMS[scene->units][dimension];
  return name != NULL ? pc_unit_find(name) : PC_UNIT_BARE;
}

PcUnit pc_scene_choose_unit(const PcScene *scene, PcDimension dimension, double size) {
  static const char *const TIMES[] = {"ns", "µs", "ms", "s", "min", "h", "d", "yr", NULL};
  static const char *const LENGTHS[] = {"mm", "m", "km", "au", "pc", NULL};
  if (scene->units == PC_UNITS_NATURAL)
    return PC_UNIT_BARE;
  const char *const *name = dimension == PC_DIMENSION_TIME ? TIMES : LENGTHS;
  while (name[1] != NULL && fabs(size) >= 2 * pc_unit_find(name[1]).size)
    name++;
  return pc_unit_find(*name);
}
