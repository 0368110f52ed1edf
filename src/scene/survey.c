#include "scene/survey.h"

#include "scene/keys.h"

enum {
  MAP_PASSES = 5, /* and one more where rays are straight */
  JOURNEY_PASSES = 3,
  FIRST_INTERVALS = 15
};

static bool plans_equal(const PcSurveyPlan *a, const PcSurveyPlan *b) {
  bool equal =
      a->kind == b->kind && a->span == b->span && a->noise == b->noise && a->seed == b->seed;
  for (int i = 0; i < 2; i++)
    equal = equal && a->region.axes[i] == b->region.axes[i] &&
            a->region.low[i] == b->region.low[i] && a->region.high[i] == b->region.high[i];
  return equal;
}

bool pc_survey_serves(const PcSurvey *survey, const PcScene *scene, const PcSurveyPlan *plan) {
  if (survey == NULL || !plans_equal(&survey->plan, plan))
    return false;
  PcScene alike = *scene;
  alike.settings = survey->scene->settings;
  for (int i = 0; i < 2 && plan->kind == PC_SURVEY_MAP; i++)
    alike.event.position.at[plan->region.axes[i]] =
        survey->scene->event.position.at[plan->region.axes[i]];
  return pc_scenes_equal(&alike, survey->scene);
}

PcSurvey *pc_survey_new(const PcScene *scene, const PcSurveyPlan *plan, const PcSurvey *earlier,
                        GCancellable *cancellable) {
  if (!pc_survey_serves(earlier, scene, plan))
    earlier = NULL;
  g_autoptr(PcSurvey) survey = g_atomic_rc_box_new(PcSurvey);
  *survey = (PcSurvey){pc_scene_copy(scene), *plan, earlier != NULL ? earlier->pass + 1 : 0};
  if (plan->kind == PC_SURVEY_MAP)
    survey->map =
        pc_map_new(scene, plan->region, earlier != NULL ? earlier->map : NULL, cancellable);
  else
    survey->journey = pc_journey_new(scene, plan->span, 1 + (FIRST_INTERVALS << survey->pass),
                                     plan->noise, plan->seed, cancellable);
  const PcMetric metric = pc_scene_get_metric(scene);
  const int map_passes = MAP_PASSES + pc_metric_is_flat(&metric);
  survey->finished = survey->pass + 1 == (survey->map != NULL ? map_passes : JOURNEY_PASSES);
  return g_cancellable_is_cancelled(cancellable) ? NULL : g_steal_pointer(&survey);
}

PcSurvey *pc_survey_ref(PcSurvey *survey) {
  return g_atomic_rc_box_acquire(survey);
}

static void clear(void *data) {
  PcSurvey *survey = data;
  g_clear_pointer(&survey->map, pc_map_free);
  g_clear_pointer(&survey->journey, pc_journey_free);
  pc_scene_free(survey->scene);
}

void pc_survey_unref(PcSurvey *survey) {
  g_atomic_rc_box_release_full(survey, clear);
}
