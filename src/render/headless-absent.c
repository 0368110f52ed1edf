/* Stands in for headless.c in a build without EGL. Exports are then drawn with Cairo. */
#include "render/headless.h"

#include "base/error.h"

PcHeadless *pc_headless_new(PcApi api, GError **error) {
  g_set_error(error, PC_ERROR, PC_ERROR_FAILED, _("this Pastcone was built without EGL"));
  return NULL;
}

void pc_headless_free(PcHeadless *headless) {
}
