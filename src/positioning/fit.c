#include "positioning/fit.h"

#include "positioning/svd.h"

static double weight_of(const PcFitProblem *problem, const PcFit *fit, int index) {
  return problem->weighted
             ? fabs(fit->paths[index].doppler) / problem->observations[index].standard_error
             : 1;
}

double pc_fit_get_residual(const PcFitProblem *problem, const PcFit *fit, int index) {
  return (problem->observations[index].emission.t - fit->event.t) + fit->paths[index].travel;
}

static PcFit fit_at(const PcFitProblem *problem, PcPathModel model, PcVec3 place,
                    const PcPath *hints) {
  PcFit fit = {{problem->middle.t, place}, g_new(PcPath, problem->count)};
  if (!pc_paths_find(problem->metric, model, problem->observations, problem->count, place, hints,
                     fit.paths)) {
    fit.misfit = fit.rms = INFINITY;
    return fit;
  }
  double sum = 0;
  double total = 0;
  for (int i = 0; i < problem->count; i++) {
    double weight = pow(weight_of(problem, &fit, i), 2);
    sum += weight * pc_fit_get_residual(problem, &fit, i);
    total += weight;
    fit.travel = fmax(fit.travel, fit.paths[i].travel);
  }
  fit.event.t += sum / total;
  for (int i = 0; i < problem->count; i++) {
    double residual = pc_fit_get_residual(problem, &fit, i);
    fit.misfit += pow(weight_of(problem, &fit, i) * residual, 2);
    fit.rms += residual * residual / problem->count;
  }
  fit.rms = sqrt(fit.rms);
  if (isnan(fit.misfit))
    fit.misfit = fit.rms = INFINITY;
  return fit;
}

PcFit pc_fit_at(const PcFitProblem *problem, PcPathModel model, PcVec3 place) {
  return fit_at(problem, model, place, NULL);
}

void pc_fit_clear(PcFit *fit) {
  g_clear_pointer(&fit->paths, g_free);
}

/* The weighted Jacobian, into `matrix`. */
static PcSvd linearise(const PcFitProblem *problem, const PcFit *fit, double *matrix) {
  for (int i = 0; i < problem->count; i++) {
    const double weight = weight_of(problem, fit, i);
    matrix[4 * i] = weight;
    for (int axis = 0; axis < 3; axis++)
      matrix[4 * i + 1 + axis] = -weight * fit->paths[i].gradient.at[axis];
  }
  return pc_svd(matrix, problem->count, 4);
}

/* The step in place that minimises |J Δ − r|² + (damping s₁)² |Δ|², where s₁ is J's largest
 * singular value. */
static PcVec3 propose(const PcFitProblem *problem, const PcFit *fit, double damping) {
  g_autofree double *matrix = g_new(double, 5 * (gsize)problem->count);
  double *residuals = matrix + 4 * problem->count;
  for (int i = 0; i < problem->count; i++)
    residuals[i] = weight_of(problem, fit, i) * pc_fit_get_residual(problem, fit, i);
  PcSvd svd = linearise(problem, fit, matrix);
  double step[4];
  pc_svd_solve(&svd, residuals, 4, damping * svd.values[0], step);
  return pc_vec3(step[1], step[2], step[3]);
}

/* The damping starts as good as zero, so that a good guess converges as fast as by Newton's method.
 * It is just enough to keep the step finite where the fix is degenerate. */
static const double MIN_DAMPING = 1e-9;

/* Its factors after a step that succeeds and one that fails. They are empirical, and unequal so
 * that the damping does not cycle between two values. */
static const double DAMPING_FALL = 5;
static const double DAMPING_RISE = 4;

/* Climbing from MIN_DAMPING would waste many trials, so the first failure jumps. Near a degenerate
 * fix the least singular value is of the order of √(residual / travel time), and the jump is to
 * that over FIRST_DAMPING_DIVISOR, with a cap. Both numbers are empirical. */
static const double FIRST_DAMPING_DIVISOR = 10;
static const double MAX_FIRST_DAMPING = 1e-3;

static double raise_damping(const PcFit *fit, double damping) {
  if (damping > MIN_DAMPING)
    return damping * DAMPING_RISE;
  return fmax(damping * DAMPING_RISE,
              fmin(MAX_FIRST_DAMPING, sqrt(fit->rms / fit->travel) / FIRST_DAMPING_DIVISOR));
}

/* At a degenerate fix each step only halves the distance, so full precision takes some 30 trials.
 * This allows as many again for those that fail. */
static const int MAX_TRIALS = 60;

/* A residual below this fraction of the paths' own error cannot be improved. */
static const double EXACT_FIT = 0.2;

/* Steps, over the travel time. The descent ends at one that is lost in the paths' error: below
 * MIN_STEP or a few of the metric's tolerances, or MIN_ROUGH_STEP if rays will finish the fit. The
 * misfit is quadratic at its minimum, so a step below √ε ≈ 1e-8 can fail by rounding alone. */
static const double MIN_STEP = 1e-11;
static const double MIN_STEP_TOLERANCES = 3;
static const double MIN_ROUGH_STEP = 1e-4;
static const double MIN_FAILED_STEP = 1e-8;

/* The travel times are linear only over less than their own length. The fraction is empirical. */
static const double MAX_STEP = 0.7;

/* A fit that is this many spreads away is running off to infinity. */
static const double MAX_TRAVEL = 1e9;

/* The descent has stalled when a step gains less than this fraction of the misfit. A fit whose
 * residual is above POOR_FIT of the spread is unlikely to be a solution, and is given up sooner.
 * All three are empirical: larger gains stop short in a flat valley, and smaller ones cost rays. */
static const double MIN_GAIN = 1e-9;
static const double MIN_POOR_GAIN = 1e-4;
static const double MIN_ROUGH_GAIN = 2e-2; /* for a poor fit that is one of many guesses */
static const double POOR_FIT = 1e-2;

/* Levenberg and Marquardt's method. It takes the fit that it is given.
 *
 * gsl_multifit_nlinear cannot be told that no ray reaches a trial place. Given a huge residual
 * there instead, its form of this method needs 1.3 to 2 times as many rays, and its dogleg method
 * is no faster. */
static PcFit descend(const PcFitProblem *problem, PcPathModel model, PcFit fit) {
  const bool exact = model == PC_MODEL_RAYS || pc_paths_have_closed_form(problem->metric);
  const double precision = pc_path_model_get_precision(problem->metric, model);
  const double min_step = exact ? fmax(MIN_STEP, MIN_STEP_TOLERANCES * precision) : MIN_ROUGH_STEP;
  double damping = MIN_DAMPING;
  for (int trial = 0;
       trial < MAX_TRIALS && isfinite(fit.misfit) && fit.rms > EXACT_FIT * precision * fit.travel;
       trial++) {
    PcVec3 step = propose(problem, &fit, damping);
    double length = pc_vec3_length(step);
    if (!(length > min_step * fit.travel) || fit.travel > MAX_TRAVEL * problem->spread)
      break;
    PcFit next =
        fit_at(problem, model,
               pc_vec3_along(fit.event.position, step, fmin(1, MAX_STEP * fit.travel / length)),
               fit.paths);
    if (next.misfit < fit.misfit) {
      const double min_gain = fit.rms <= POOR_FIT * problem->spread ? MIN_GAIN
                              : model == PC_MODEL_ROUGH_RAYS        ? MIN_ROUGH_GAIN
                                                                    : MIN_POOR_GAIN;
      const bool stalled = next.misfit > (1 - min_gain) * fit.misfit;
      pc_fit_clear(&fit);
      fit = next;
      damping = fmax(damping / DAMPING_FALL, MIN_DAMPING);
      if (stalled)
        break;
    } else {
      pc_fit_clear(&next);
      if (length <
          fmax(MIN_FAILED_STEP, model == PC_MODEL_ROUGH_RAYS ? sqrt(precision) : 0) * fit.travel)
        break;
      damping = raise_damping(&fit, damping);
    }
  }
  return fit;
}

/* Two residuals are the same if they differ by less than this fraction of the travel time, or so
 * many of the metric's tolerances: a margin over the error of the rays. */
static const double SAME_RMS = 1e-9;
static const double SAME_RMS_TOLERANCES = 100;

/* On a crease, two paths could take turns at being the faster for ever. */
static const int MAX_DESCENTS = 3;

/* A descent follows the paths round the hole that it began with, though others may become faster.
 * So the fastest are found afresh at its end, and if they differ it goes on from there. */
PcFit pc_fit_from(const PcFitProblem *problem, PcPathModel model, PcVec3 place) {
  PcFit fit = pc_fit_at(problem, model, place);
  for (int round = 0; round < MAX_DESCENTS && isfinite(fit.misfit); round++) {
    PcFit end = descend(problem, model, fit);
    fit = pc_fit_at(problem, model, end.event.position);
    bool same =
        fabs(fit.rms - end.rms) <=
        fmax(SAME_RMS, SAME_RMS_TOLERANCES * pc_path_model_get_precision(problem->metric, model)) *
            fit.travel;
    pc_fit_clear(&end);
    if (same)
      break;
  }
  return fit;
}

PcFit pc_fit_along(const PcFitProblem *problem, PcPathModel model, PcVec3 place,
                   const PcPath *paths) {
  return descend(problem, model, fit_at(problem, model, place, paths));
}

PcVec3 pc_fit_find_weakest_move(const PcFitProblem *problem, const PcFit *fit) {
  g_autofree double *matrix = g_new(double, 4 * (gsize)problem->count);
  const PcSvd svd = linearise(problem, fit, matrix);
  return pc_vec3_unit(pc_vec3(svd.right[1][3], svd.right[2][3], svd.right[3][3]));
}

void pc_fit_get_covariance(const PcFitProblem *problem, const PcFit *fit, double covariance[4][4],
                           double *leverage) {
  g_autofree double *matrix = g_new(double, 4 * (gsize)problem->count);
  PcSvd svd = linearise(problem, fit, matrix);
  for (int n = 0; n < 16; n++) {
    covariance[n / 4][n % 4] = 0;
    for (int k = 0; k < 4; k++)
      covariance[n / 4][n % 4] += svd.right[n / 4][k] * svd.right[n % 4][k] / pow(svd.values[k], 2);
  }
  for (int i = 0; i < problem->count; i++) {
    leverage[i] = 0;
    for (int k = 0; k < 4; k++)
      leverage[i] += pow(svd.left[4 * i + k], 2);
  }
}
