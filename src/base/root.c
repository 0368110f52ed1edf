#include "base/root.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>

/* Only a guard against a tolerance that rounding cannot meet. Bisection itself would need about
 * 60. */
static const int MAX_ITERATIONS = 500;

double pc_root_find(PcRootFunction function, void *data, double low, double high,
                    double tolerance) {
  gsl_function wrapped = {function, data};
  gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
  int status = gsl_root_fsolver_set(solver, &wrapped, low, high);
  for (int i = 0;
       status == GSL_SUCCESS && i < MAX_ITERATIONS && high - low > tolerance * fabs(high); i++) {
    status = gsl_root_fsolver_iterate(solver);
    low = gsl_root_fsolver_x_lower(solver);
    high = gsl_root_fsolver_x_upper(solver);
  }
  const double root = status == GSL_SUCCESS ? gsl_root_fsolver_root(solver) : NAN;
  gsl_root_fsolver_free(solver);
  return root;
}

PcBracket pc_bisect(PcPredicate predicate, const void *data, PcBracket bracket, int halvings) {
  for (int i = 0; i < halvings; i++) {
    const double middle = pc_bracket_middle(bracket);
    if (predicate(middle, data))
      bracket.yes = middle;
    else
      bracket.no = middle;
  }
  return bracket;
}
