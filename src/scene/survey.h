/* What a scene gives at many events: a map or a journey. It is made in passes, each about twice as
 * fine as the last. Immutable, so any thread may read one. */
#pragma once

#include "scene/journey.h"
#include "scene/map.h"

typedef enum {
  PC_SURVEY_NONE,
  PC_SURVEY_MAP,
  PC_SURVEY_JOURNEY,
} PcSurveyKind;

typedef struct {
  PcSurveyKind kind;
  PcRegion region;    /* of a map */
  double span, noise; /* of a journey */
  guint32 seed;
} PcSurveyPlan;

typedef struct {
  PcScene *scene;
  PcSurveyPlan plan;
  int pass; /* from 0 */
  bool finished;
  PcMap *map;
  PcJourney *journey;
} PcSurvey;

/* The pass after `earlier` if that serves, and otherwise the first. `earlier` may be NULL. Returns
 * NULL only when it is cancelled. */
PcSurvey *pc_survey_new(const PcScene *scene, const PcSurveyPlan *plan, const PcSurvey *earlier,
                        GCancellable *cancellable);

PcSurvey *pc_survey_ref(PcSurvey *survey);
void pc_survey_unref(PcSurvey *survey);

/* Whether it is a pass of this plan, in a scene that differs in nothing that matters to it. False
 * for NULL. */
bool pc_survey_serves(const PcSurvey *survey, const PcScene *scene, const PcSurveyPlan *plan);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcSurvey, pc_survey_unref)
