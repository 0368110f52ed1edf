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

static bool has_value_in(const PcScene *scene, const char *key, const char *units) {
  g_autofree char *pattern =
      g_strdup_printf("^[ \\t]*(%s)[ \\t]*=[^#\\n]*[\\d. )](%s)\\b", key, units);
  return scene->source != NULL &&
         g_regex_match_simple(pattern, scene->source, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
}

PcUnits pc_scene_guess_units(const PcScene *scene) {
  if (pc_scene_has_far_pulsars(scene) || has_value_in(scene, "position", "au"))
    return PC_UNITS_SOLAR;
  if (scene->recording != NULL)
    return PC_UNITS_EARTH;
  if (has_value_in(scene, "mass", "Msun"))
    return PC_UNITS_STELLAR;
  return has_value_in(scene, "mass|position", "Mearth|km|m") ? PC_UNITS_EARTH : PC_UNITS_NATURAL;
}
