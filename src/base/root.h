/* Finding where a function changes sign, or where the answer to a question changes. */
#pragma once

#include <stdbool.h>

typedef double (*PcRootFunction)(double x, void *data);

/* A root of `function`, by Brent's method from GSL. The bracket is narrowed until its width is at
 * most `tolerance` times its upper end.
 *
 * Needs low ≤ high, finite values throughout, and values at the two ends that are not of one sign.
 * GSL aborts otherwise, so use pc_bisect() where that is not known. Returns NaN if the function is
 * not finite, or has one sign at both ends. */
double pc_root_find(PcRootFunction function, void *data, double low, double high, double tolerance);

typedef bool (*PcPredicate)(double x, const void *data);

/* A value at which a predicate is true, and one at which it is false, in either order. */
typedef struct {
  double yes, no;
} PcBracket;

/* Halves the bracket so many times. The ends are never tested: if the predicate has one value
 * throughout, the bracket closes on the end that has the other name. GSL has no such solver. */
PcBracket pc_bisect(PcPredicate predicate, const void *data, PcBracket bracket, int halvings);

static inline double pc_bracket_middle(PcBracket bracket) {
  return (bracket.yes + bracket.no) / 2;
}
