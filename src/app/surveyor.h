/* Makes a survey in the background, one pass at a time. */
#pragma once

#include "scene/survey.h"

typedef struct PcSurveyor PcSurveyor;

/* `on_pass` is called on the main thread when a pass has ended. It should lead to another call of
 * pc_surveyor_want(). */
PcSurveyor *pc_surveyor_new(void (*on_pass)(void *data), void *data);

/* Does not wait for a pass that is under way. */
void pc_surveyor_free(PcSurveyor *surveyor);

/* Starts the next pass toward this survey, unless one is under way. A first pass of another survey
 * is left to finish, or a steady drag would never see any. With `hurried` there is only the first.
 * Returns whether the latest survey is the finished one. */
bool pc_surveyor_want(PcSurveyor *surveyor, const PcScene *scene, const PcSurveyPlan *plan,
                      bool hurried);

/* The latest pass, which may be of another plan or scene; or NULL. */
PcSurvey *pc_surveyor_get_survey(const PcSurveyor *surveyor);
void pc_surveyor_forget(PcSurveyor *surveyor);
