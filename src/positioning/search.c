#include "positioning/search.h"

#include "positioning/flat-fix.h"

/* Unless a reason is given, the numbers in this file are empirical. A wider search costs rays, and
 * a narrower one misses more solutions in a strong field. */
enum {
  GUESSES_ON_A_SHELL = 12,
  MAX_REFINED = 6, /* rough minima that rays finish, or guesses where there is no rough model */
  MAX_RAY_GUESSES =
      16, /* that use rays throughout, in a strong field, once one has led to a solution */
  GUESSES_AT_ONCE = 4
};

/* Closer than this, in units of M, the rough model is no guide. */
static const double STRONG_FIELD = 4;

/* Two fits are one if they are within this fraction of the travel time. Each is well above the
 * error of a descent: with the rough model, with exact paths, and with rays in any other metric. */
static const double SAME_ROUGH_FIT = 0.01;
static const double SAME_EXACT_FIT = 1e-6;
static const double SAME_GENERAL_FIT = 1e-5;

static GArray *fits_new(void) {
  GArray *fits = g_array_new(FALSE, TRUE, sizeof(PcFit));
  g_array_set_clear_func(fits, (GDestroyNotify)pc_fit_clear);
  return fits;
}

static int by_misfit(const void *a, const void *b) {
  const double first = ((const PcFit *)a)->misfit;
  const double second = ((const PcFit *)b)->misfit;
  return (first > second) - (first < second);
}

static bool is_near_any(const GArray *fits, PcVec3 place, double nearness) {
  for (guint i = 0; i < fits->len; i++) {
    const PcFit *fit = &g_array_index(fits, PcFit, i);
    if (pc_vec3_distance(fit->event.position, place) <= nearness * fit->travel)
      return true;
  }
  return false;
}

/* In spreads. A fit this far away has run off to infinity: the curvature of its wavefronts across
 * the pulsars is lost in the rounding of the travel times. */
static const double MAX_TRAVEL = 1e8;

/* Keeps a fit, unless it is known already or infinitely far. */
static void take_fit(const PcFitProblem *problem, PcFit fit, double nearness, GArray *fits) {
  if (isfinite(fit.misfit) && fit.travel < MAX_TRAVEL * problem->spread &&
      !is_near_any(fits, fit.event.position, nearness)) {
    g_array_append_val(fits, fit);
    g_array_sort(fits, by_misfit);
  } else {
    pc_fit_clear(&fit);
  }
}

static void descend(const PcFitProblem *problem, PcPathModel model, PcVec3 start, double nearness,
                    GArray *fits) {
  if (!g_cancellable_is_cancelled(problem->cancellable))
    take_fit(problem, pc_fit_from(problem, model, start), nearness, fits);
}

/* At a solution, rough rays leave a residual within so many tolerances, and the place is right to
 * this fraction of the travel time. A residual that is less than RIVAL_RATIO times the best is
 * worth finishing too. */
static const double ROUGH_RAY_TOLERANCES = 100;
static const double ROUGH_RAY_FIT = 1e-4;
static const double RIVAL_RATIO = 2;

/* Rough rays descend from all the guesses at once, and exact ones then finish the good minima. */
static void descend_by_rays(const PcFitProblem *problem, const PcVec3 *starts, int count,
                            double nearness, GArray *fits) {
  g_autoptr(GArray) rough = g_array_set_size(fits_new(), count);
#pragma omp parallel for schedule(dynamic) if (count > 1)
  for (int i = 0; i < count; i++) {
    if (problem->cancellable != NULL)
      g_cancellable_push_current(problem->cancellable);
    g_array_index(rough, PcFit, i) = pc_fit_from(problem, PC_MODEL_ROUGH_RAYS, starts[i]);
    if (problem->cancellable != NULL)
      g_cancellable_pop_current(problem->cancellable);
  }
  g_array_sort(rough, by_misfit);
  for (int i = 0; i < count; i++) {
    const PcFit *fit = &g_array_index(rough, PcFit, i);
    const bool is_rival =
        fits->len == 0 ||
        (problem->count > 4 && fit->rms < RIVAL_RATIO * g_array_index(fits, PcFit, 0).rms);
    if (isfinite(fit->misfit) && fit->travel < MAX_TRAVEL * problem->spread &&
        (is_rival || fit->rms < ROUGH_RAY_TOLERANCES * pc_fit_get_tolerance(problem, fit)) &&
        !is_near_any(fits, fit->event.position, ROUGH_RAY_FIT))
      take_fit(problem, pc_fit_along(problem, PC_MODEL_RAYS, fit->event.position, fit->paths),
               nearness, fits);
  }
}

/* Over the spread. It lets a root at the emissions' own time count as later than them. */
static const double TIME_ROUNDING = 1e-9;

/* A root this near to a known fit, over its travel time, would only lead back to it. */
static const double KNOWN_ROOT = 1e-3;

/* A second root is tried only if it meets every emission to within this fraction of the spread,
 * plus so many times the known fit's residual. */
static const double MAX_ROOT_MISS = 0.05;
static const double MAX_ROOT_RESIDUALS = 3;

/* Takes initial guesses from the closed form. Given a known fit, each emission is first moved in
 * time by its path's delay, so that one root is that fit and the other is near its mirror image. */
static void descend_from_roots(const PcFitProblem *problem, PcPathModel model, const PcFit *known,
                               double nearness, GArray *fits) {
  g_autofree PcEvent *emissions = g_new(PcEvent, problem->count);
  for (int i = 0; i < problem->count; i++) {
    emissions[i] = problem->observations[i].emission;
    if (known != NULL)
      emissions[i].t +=
          known->paths[i].travel - pc_vec3_distance(emissions[i].position, known->event.position);
  }
  PcEvent roots[PC_MAX_FLAT_ROOTS];
  PcEvent middle;
  const double spread = pc_emissions_spread(emissions, problem->count, &middle);
  for (int i = pc_flat_roots(emissions, problem->count, roots) - 1; i >= 0; i--) {
    /* A root that precedes the emissions is the vertex of a future cone. */
    if (roots[i].t < middle.t - TIME_ROUNDING * spread ||
        (known != NULL && is_near_any(fits, roots[i].position, KNOWN_ROOT)))
      continue;
    if (known != NULL) {
      double worst = 0;
      for (int k = 0; k < problem->count; k++)
        worst = fmax(worst, fabs(roots[i].t - emissions[k].t -
                                 pc_vec3_distance(roots[i].position, emissions[k].position)));
      if (worst > MAX_ROOT_MISS * spread + MAX_ROOT_RESIDUALS * known->rms)
        continue;
    }
    if (model == PC_MODEL_RAYS)
      descend_by_rays(problem, &roots[i].position, 1, nearness, fits);
    else
      descend(problem, model, roots[i].position, nearness, fits);
  }
}

/* π (3 − √5), in radians. */
static const double GOLDEN_ANGLE = 2.39996;

/* A point of a Fibonacci spiral over the sphere. */
static PcVec3 on_shell(PcVec3 centre, double radius, int index) {
  double z = 1 - (2.0 * (index % GUESSES_ON_A_SHELL) + 1) / GUESSES_ON_A_SHELL;
  double angle = GOLDEN_ANGLE * index;
  return pc_vec3_along(
      centre, pc_vec3(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z), radius);
}

/* Guesses lie in turn just outside the pulsars, in spreads, and by the hole, in units of M: just
 * outside the photon sphere and the horizon of a hole without spin. */
static const double PULSAR_SHELL = 1.2;
static const double OUTER_SHELL = 3.5;
static const double INNER_SHELL = 2.1;

static PcVec3 guess_by_hole(const PcFitProblem *problem, int index) {
  const PcHole *hole = pc_metric_get_hole(problem->metric);
  if (index % 2 == 0)
    return on_shell(problem->middle.position, PULSAR_SHELL * problem->spread, index / 2);
  return on_shell(hole->centre, (index % 4 == 1 ? OUTER_SHELL : INNER_SHELL) * hole->mass,
                  index / 2);
}

/* How near the hole the straight lines from the emissions pass, in units of its mass. */
static double nearest_approach(const PcFitProblem *problem, const PcFit *fit) {
  const PcHole *hole = pc_metric_get_hole(problem->metric);
  double nearest = INFINITY;
  for (int i = 0; i < problem->count; i++) {
    PcVec3 span = pc_vec3_sub(problem->observations[i].emission.position, fit->event.position);
    PcVec3 to_hole = pc_vec3_sub(hole->centre, fit->event.position);
    double along = CLAMP(pc_vec3_dot(to_hole, span) / (pc_vec3_dot(span, span) + 1e-300), 0, 1);
    nearest = fmin(nearest, pc_vec3_length(pc_vec3_along(to_hole, span, -along)));
  }
  return nearest / hole->mass;
}

/* The search may stop at a fit within so many tolerances, which allows for readings of draft
 * quality, or with a χ² for each reading of about three standard errors squared. */
static const double CLOSE_TOLERANCES = 300;
static const double CLOSE_CHI_SQUARED = 10;

static bool fits_within(const PcFitProblem *problem, const GArray *fits, double tolerances) {
  const PcFit *best = (const PcFit *)fits->data;
  return fits->len > 0 &&
         (best->rms < tolerances * pc_fit_get_tolerance(problem, best) ||
          (problem->weighted && best->misfit < CLOSE_CHI_SQUARED * problem->count));
}

static bool fits_closely(const PcFitProblem *problem, const GArray *fits) {
  return fits_within(problem, fits, CLOSE_TOLERANCES);
}

/* By a hole, about one scene in a thousand has a false minimum that fits closely. */
static bool fits_exactly(const PcFitProblem *problem, const GArray *fits) {
  return fits_within(problem, fits, 1);
}

/* A rough minimum other than the best is dropped if it is this many spreads away, or if its
 * residual passes RIVAL_RATIO times that of a good one plus the rough model's own error. */
static const double MAX_ROUGH_TRAVEL = 1e3;

/* It shares no factor with the number of guesses, so it visits each once, in a scattered order. */
static const int HOLE_STRIDE = 7;

/* If the only solution is more than FAR_OUT spreads away, a last guess lies this fraction of the
 * way from it to the pulsars. */
static const double FAR_OUT = 2.5;
static const double INWARD = 0.7;

/* Four readings often have a second solution along the move that they fix least. These are the
 * steps along it, over the travel time. */
static const double VALLEY_STEPS[] = {-0.4, -0.17, -0.06, -0.025, 0.025, 0.06, 0.17, 0.4};

static void guess_along_valley(const PcFitProblem *problem, const PcFit *fit, GArray *starts) {
  const PcVec3 move = pc_fit_find_weakest_move(problem, fit);
  for (size_t k = 0; k < G_N_ELEMENTS(VALLEY_STEPS); k++) {
    const PcVec3 start = pc_vec3_along(fit->event.position, move, VALLEY_STEPS[k] * fit->travel);
    g_array_append_val(starts, start);
  }
}

/* Another often lies straight below it, at about one of these radii in units of M, where the light
 * of all four is squeezed together. */
static const double RADII_BELOW[] = {2.4, 3.2, 5};

static void guess_below(const PcHole *hole, const PcFit *fit, GArray *starts) {
  const PcVec3 outward = pc_vec3_unit(pc_vec3_sub(fit->event.position, hole->centre));
  for (size_t k = 0; k < G_N_ELEMENTS(RADII_BELOW); k++) {
    const PcVec3 start = pc_vec3_along(hole->centre, outward, RADII_BELOW[k] * hole->mass);
    g_array_append_val(starts, start);
  }
}

/* Straight behind the hole from a pulsar, its reading has a crease where the light changes sides.
 * So a solution within CREASE_ANGLE of that axis, in radians, may have another across it. Guesses
 * go round the axis, at least CREASE_SLOPE off it, since spin moves the crease aside. */
static const double CREASE_ANGLE = 0.5;
static const double CREASE_SLOPE = 0.2;
static const double CREASE_TURNS[] = {0.25, 0.5, 0.75};

static void guess_across_crease(const PcHole *hole, const PcFit *fit, PcVec3 emission,
                                GArray *starts) {
  const PcVec3 place = pc_vec3_sub(fit->event.position, hole->centre);
  const PcVec3 axis = pc_vec3_unit(pc_vec3_sub(hole->centre, emission));
  const double behind = pc_vec3_dot(place, axis);
  const PcVec3 offset = pc_vec3_along(place, axis, -behind);
  if (behind < cos(CREASE_ANGLE) * pc_vec3_length(place) || pc_vec3_length(offset) == 0)
    return;
  const PcVec3 aside =
      pc_vec3_scale(offset, fmax(1, CREASE_SLOPE * behind / pc_vec3_length(offset)));
  for (size_t k = 0; k < G_N_ELEMENTS(CREASE_TURNS); k++) {
    const double turn = 2 * G_PI * CREASE_TURNS[k];
    const PcVec3 turned =
        pc_vec3_along(pc_vec3_scale(aside, cos(turn)), pc_vec3_cross(axis, aside), sin(turn));
    const PcVec3 start = pc_vec3_along(pc_vec3_add(hole->centre, turned), axis, behind);
    g_array_append_val(starts, start);
  }
}

/* These guesses are made if a line of sight passes this close to the hole, in units of M: the first
 * for those along the valley, and the second for all. */
static const double WEAK_FIELD = 50;
static const double MODERATE_FIELD = 12;

static void guess_near(const PcFitProblem *problem, const PcFit *fit, GArray *starts) {
  const PcHole *hole = pc_metric_get_hole(problem->metric);
  const double approach = nearest_approach(problem, fit);
  if (approach < WEAK_FIELD)
    guess_along_valley(problem, fit, starts);
  if (approach < MODERATE_FIELD) {
    guess_below(hole, fit, starts);
    for (int i = 0; i < problem->count; i++)
      guess_across_crease(hole, fit, problem->observations[i].emission.position, starts);
  }
}

/* A near miss may lie beside a solution. But far from the pulsars their images merge, and a valley
 * of near misses runs out to infinity, so there only a solution itself is worth following. */
static bool is_worth_following(const PcFitProblem *problem, const PcFit *fit) {
  const bool is_far = fit->travel > PC_MAX_TOLERANCE_SPREADS * problem->spread;
  return fit->rms <= (is_far ? 1 : CLOSE_TOLERANCES) * pc_fit_get_tolerance(problem, fit);
}

/* Where a whole curve of events fits, every round would find more of them. */
static const int MAX_ROUNDS = 2;
static const guint MAX_FOLLOWED = 6;

/* Each round starts near the best fit and the solutions that the one before it found. */
static void search_near_solutions(const PcFitProblem *problem, GArray *fits) {
  g_autoptr(GArray) followed = g_array_new(FALSE, FALSE, sizeof(PcFit)); /* borrowed from `fits` */
  for (int round = 0; round < MAX_ROUNDS && (problem->count == 4 || !fits_exactly(problem, fits));
       round++) {
    g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(PcVec3));
    for (guint i = 0; i < fits->len && followed->len < MAX_FOLLOWED; i++) {
      const PcFit *fit = &g_array_index(fits, PcFit, i);
      if ((i == 0 || is_worth_following(problem, fit)) &&
          !is_near_any(followed, fit->event.position, ROUGH_RAY_FIT)) {
        guess_near(problem, fit, starts);
        g_array_append_val(followed, *fit);
      }
    }
    descend_by_rays(problem, (const PcVec3 *)(void *)starts->data, (int)starts->len, SAME_EXACT_FIT,
                    fits);
  }
}

/* In units of M. Light that goes half way round a hole, to a place in its strong field, takes about
 * so much longer than light that falls straight there. */
static const double LONGEST_DETOUR = 16;

/* Light that falls straight in keeps t + r. Pulses for which that differs by more than any detour
 * cannot meet by the hole. */
static bool may_meet_by_hole(const PcFitProblem *problem) {
  const PcHole *hole = pc_metric_get_hole(problem->metric);
  double first = INFINITY;
  double last = -INFINITY;
  for (int i = 0; i < problem->count; i++) {
    const PcEvent emission = problem->observations[i].emission;
    const double arrival = emission.t + pc_vec3_distance(emission.position, hole->centre);
    first = fmin(first, arrival);
    last = fmax(last, arrival);
  }
  return last - first < LONGEST_DETOUR * hole->mass;
}

/* Four readings that fit far from the hole may fit beside it too. */
static void search_round_hole(const PcFitProblem *problem, GArray *fits) {
  PcVec3 starts[GUESSES_ON_A_SHELL / 2];
  for (int i = 0; i < (int)G_N_ELEMENTS(starts); i++)
    starts[i] = guess_by_hole(problem, 4 * i + 1); /* those on the outer shell */
  descend_by_rays(problem, starts, G_N_ELEMENTS(starts), SAME_EXACT_FIT, fits);
}

/* The rough model is cheap enough to try from everywhere. Rays then finish its better minima. */
static void search_by_hole(const PcFitProblem *problem, GArray *fits) {
  g_autoptr(GArray) rough = fits_new();
  descend_from_roots(problem, PC_MODEL_ROUGH, NULL, SAME_ROUGH_FIT, rough);
  for (int i = 0; i < 2 * GUESSES_ON_A_SHELL; i++)
    descend(problem, PC_MODEL_ROUGH, guess_by_hole(problem, i), SAME_ROUGH_FIT, rough);

  double max_rms = INFINITY; /* the rough residual at which a minimum is still worth finishing */
  for (guint i = 0; i < MIN(rough->len, MAX_REFINED); i++) {
    const PcFit *fit = &g_array_index(rough, PcFit, i);
    bool runaway = fit->travel > MAX_ROUGH_TRAVEL * problem->spread && i > 0;
    if (fit->rms > max_rms || runaway)
      continue;
    const bool is_close = nearest_approach(problem, fit) < STRONG_FIELD;
    if (is_close)
      descend_by_rays(problem, &fit->event.position, 1, SAME_EXACT_FIT, fits);
    else
      descend(problem, PC_MODEL_RAYS, fit->event.position, SAME_EXACT_FIT, fits);
    if (isinf(max_rms) && fits->len > 0 &&
        (fits_exactly(problem, fits) || (!is_close && !fits_closely(problem, fits))))
      max_rms = RIVAL_RATIO * fit->rms +
                pc_metric_get_hole(problem->metric)->mass /
                    pow(nearest_approach(problem, fit), problem->count > 4 ? 2 : 1);
  }
  bool strong = fits->len == 0 ||
                nearest_approach(problem, (const PcFit *)fits->data) <
                    (fits_closely(problem, fits) && !fits_exactly(problem, fits) ? MODERATE_FIELD
                                                                                 : STRONG_FIELD);
  for (int first = 0;
       strong && first < 2 * GUESSES_ON_A_SHELL &&
       !(fits_exactly(problem, fits) && (problem->count > 4 || first >= MAX_RAY_GUESSES));
       first += GUESSES_AT_ONCE) {
    PcVec3 starts[GUESSES_AT_ONCE];
    for (int i = 0; i < GUESSES_AT_ONCE; i++)
      starts[i] = guess_by_hole(problem, HOLE_STRIDE * (first + i) % (2 * GUESSES_ON_A_SHELL));
    descend_by_rays(problem, starts, GUESSES_AT_ONCE, SAME_EXACT_FIT, fits);
  }

  if (!strong && problem->count == 4 && may_meet_by_hole(problem))
    search_round_hole(problem, fits);

  search_near_solutions(problem, fits);

  if (fits->len > 0) {
    PcFit known = g_array_index(fits, PcFit, 0); /* its paths stay put as the array grows */
    descend_from_roots(problem, PC_MODEL_RAYS, &known, SAME_EXACT_FIT, fits);
    /* Of two solutions, one is usually far out and the other among the pulsars. */
    if (problem->count == 4 && fits->len == 1 && known.travel > FAR_OUT * problem->spread)
      descend(problem, PC_MODEL_RAYS,
              pc_vec3_mix(known.event.position, problem->middle.position, INWARD), SAME_EXACT_FIT,
              fits);
  }
}

/* Guesses round the pulsars' middle lie on growing shells, in spreads, and in scattered directions:
 * the stride shares no factor with GUESSES_ON_A_SHELL. */
static const double FIRST_RADIUS = 0.1;
static const double RADIUS_STEP = 0.2;
static const int SHELL_STRIDE = 5;

/* In cells. A fit that ends farther than this outside the domain is dropped. */
static const double DOMAIN_SLACK = 0.1;

/* Without a rough model, rays start from the flat roots, and then from round the pulsars. */
static void search_anywhere(const PcFitProblem *problem, GArray *fits) {
  descend_from_roots(problem, PC_MODEL_RAYS, NULL, SAME_GENERAL_FIT, fits);
  for (int i = 0; i < MAX_REFINED && !fits_closely(problem, fits); i++)
    descend(problem, PC_MODEL_RAYS,
            on_shell(problem->middle.position, (FIRST_RADIUS + RADIUS_STEP * i) * problem->spread,
                     SHELL_STRIDE * i),
            SAME_GENERAL_FIT, fits);
  if (fits->len > 0) {
    PcFit known = g_array_index(fits, PcFit, 0);
    descend_from_roots(problem, PC_MODEL_RAYS, &known, SAME_GENERAL_FIT, fits);
  }
  for (guint i = fits->len; i-- > 0;)
    if (!pc_metric_contains(problem->metric, g_array_index(fits, PcFit, i).event, DOMAIN_SLACK))
      g_array_remove_index(fits, i);
}

/* The closed form holds every solution. Noisy readings may leave it with no good root. */
static void search_flat(const PcFitProblem *problem, GArray *fits) {
  descend_from_roots(problem, PC_MODEL_ROUGH, NULL, SAME_EXACT_FIT, fits);
  if (fits->len == 0 || (problem->count > 4 && !fits_closely(problem, fits)))
    descend(problem, PC_MODEL_ROUGH,
            on_shell(problem->middle.position, FIRST_RADIUS * problem->spread, SHELL_STRIDE),
            SAME_EXACT_FIT, fits);
}

GArray *pc_search_fits(const PcFitProblem *problem) {
  GArray *fits = fits_new();
  if (problem->cancellable != NULL)
    g_cancellable_push_current(problem->cancellable);
  if (pc_metric_get_closed_form(problem->metric) != NULL) /* plane waves meet once */
    descend(problem, PC_MODEL_RAYS, pc_vec3(0, 0, 0), SAME_EXACT_FIT, fits);
  else if (pc_paths_have_closed_form(problem->metric))
    search_flat(problem, fits);
  else if (pc_metric_get_hole(problem->metric) != NULL)
    search_by_hole(problem, fits);
  else
    search_anywhere(problem, fits);
  if (problem->cancellable != NULL)
    g_cancellable_pop_current(problem->cancellable);

  return fits;
}
