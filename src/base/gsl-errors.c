/* By default GSL ends the program at any error, such as a value that is not finite, and the user's
 * work would go with it. Without its handler it returns a status, which its callers here turn into
 * NaN. This runs before main(), so that no program can forget it. */
#include <gsl/gsl_errno.h>

__attribute__((constructor)) static void turn_off_handler(void) {
  gsl_set_error_handler_off();
}
