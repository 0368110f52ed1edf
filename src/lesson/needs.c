/* Which of the window's panels a step needs. That follows from its answer and its variables, so an
 * author need not say. */
#include "lesson/lesson.h"
#include "scene/keys.h"

static bool is_detail(const char *variable) {
  static const char *const DETAILS[] = {"gdop", "noise", "error", "miss", "track-error", NULL};
  g_autofree char *word = g_strndup(variable, strcspn(variable, " "));
  return g_strv_contains(DETAILS, word);
}

static bool differs(const PcKey *key, const void *a, const void *b) {
  return !pc_keys_equal((const PcKey[]){*key, {0}}, a, b);
}

/* A position that is to be dragged needs no field, but the task may as well ask for it to be typed.
 * Then it names the field. */
static void add_needs(const PcStep *step, PcGroup group, int pulsar, PcStepNeeds *needs) {
  const void *start = pc_scene_get_record(step->start.scene, group, pulsar);
  const void *answer = pc_scene_get_record(step->answer.scene, group, pulsar);
  for (const PcKey *key = pc_group_get_keys(group); key->name != NULL; key++) {
    if (key->label == NULL || !pc_scene_uses_key(step->answer.scene, group, key) ||
        !differs(key, start, answer))
      continue;
    const bool is_place = group == PC_GROUP_EVENT || g_str_equal(key->name, "position");
    needs->sidebar |= !is_place || key->advanced || strstr(step->task, key->label) != NULL;
    needs->details |=
        key->advanced || key->of_clock || group == PC_GROUP_SOLVER || group == PC_GROUP_SCENE;
  }
}

PcStepNeeds pc_step_find_needs(const PcStep *step) {
  PcStepNeeds needs = {.details = step->answer.view.noise != step->start.view.noise};
  const bool replays = step->start.scene->recording != NULL;
  needs.sidebar = replays;
  for (PcGroup group = 0; group < PC_GROUP_PULSAR; group++)
    if (pc_scene_saves_group(step->start.scene, group))
      add_needs(step, group, 0, &needs);
  for (int i = 0; !replays && i < pc_scene_count_pulsars(step->start.scene); i++)
    add_needs(step, PC_GROUP_PULSAR, i, &needs);
  for (guint i = 0; i < step->goals->len; i++)
    needs.details |= is_detail(g_array_index(step->goals, PcGoal, i).variable);
  for (guint i = 0; i < step->claims->len; i++)
    needs.details |= is_detail(g_array_index(step->claims, PcClaim, i).variable);
  return needs;
}
