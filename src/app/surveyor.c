#include "app/surveyor.h"

#include "app/background.h"

typedef struct {
  PcSurveyor *surveyor; /* NULL once that has gone */
  PcScene *scene;
  PcSurveyPlan plan;
  PcSurvey *earlier; /* NULL for a first pass */
  GCancellable *cancellable;
} Pass;

struct PcSurveyor {
  void (*on_pass)(void *data);
  void *data;
  PcSurvey *survey;
  Pass *pass; /* under way, or NULL */
};

PcSurveyor *pc_surveyor_new(void (*on_pass)(void *data), void *data) {
  return g_memdup2(&(PcSurveyor){on_pass, data}, sizeof(PcSurveyor));
}

void pc_surveyor_forget(PcSurveyor *surveyor) {
  g_clear_pointer(&surveyor->survey, pc_survey_unref);
  if (surveyor->pass != NULL)
    g_cancellable_cancel(surveyor->pass->cancellable);
}

void pc_surveyor_free(PcSurveyor *surveyor) {
  pc_surveyor_forget(surveyor);
  if (surveyor->pass != NULL)
    surveyor->pass->surveyor = NULL;
  g_free(surveyor);
}

static void pass_free(Pass *pass) {
  pc_scene_free(pass->scene);
  g_clear_pointer(&pass->earlier, pc_survey_unref);
  g_object_unref(pass->cancellable);
  g_free(pass);
}

static void run(GTask *task, void *source, void *data, GCancellable *cancellable) {
  const Pass *pass = data;
  pc_thread_stand_back(19);
  PcSurvey *survey = pc_survey_new(pass->scene, &pass->plan, pass->earlier, cancellable);
  g_task_return_pointer(task, survey, survey != NULL ? (GDestroyNotify)pc_survey_unref : NULL);
}

/* The main thread frees the pass here, since either thread may be the last to drop the task. */
static void on_done(GObject *source, GAsyncResult *result, void *data) {
  g_autoptr(PcSurvey) survey = g_task_propagate_pointer(G_TASK(result), NULL);
  PcSurveyor *surveyor = ((Pass *)data)->surveyor;
  pass_free(data);
  if (surveyor == NULL)
    return;
  surveyor->pass = NULL;
  if (survey != NULL) {
    pc_surveyor_forget(surveyor);
    surveyor->survey = g_steal_pointer(&survey);
  }
  surveyor->on_pass(surveyor->data);
}

bool pc_surveyor_want(PcSurveyor *surveyor, const PcScene *scene, const PcSurveyPlan *plan,
                      bool hurried) {
  const bool serves = pc_survey_serves(surveyor->survey, scene, plan);
  const Pass *running = surveyor->pass;
  if (running != NULL &&
      (running->plan.kind != plan->kind || (running->earlier != NULL && !serves)))
    g_cancellable_cancel(running->cancellable);
  if (plan->kind == PC_SURVEY_NONE || (serves && surveyor->survey->finished))
    return true;
  if (running != NULL || (serves && hurried))
    return false;

  Pass pass = {surveyor, pc_scene_copy(scene), *plan,
               serves ? pc_survey_ref(surveyor->survey) : NULL, g_cancellable_new()};
  surveyor->pass = g_memdup2(&pass, sizeof pass);
  g_autoptr(GTask) task = g_task_new(NULL, pass.cancellable, on_done, surveyor->pass);
  g_task_set_task_data(task, surveyor->pass, NULL);
  g_task_run_in_thread(task, run);
  return false;
}

PcSurvey *pc_surveyor_get_survey(const PcSurveyor *surveyor) {
  return surveyor->survey;
}
