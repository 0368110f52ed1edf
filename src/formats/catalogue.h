/* Real pulsars, from timing models (.par), the ATNF catalogue (psrcat.db) or the built-in list. */
#pragma once

#include "scene/scene.h"

typedef struct {
  char *name;
  char *alias;                             /* its B name, or NULL */
  double ascension, declination;           /* see angle.h */
  double period, distance;                 /* 0 where the source gives none */
  double proper_motion[2], position_epoch; /* as in PcPulsar */
  bool lacks_epoch; /* it moves, but the source does not say when it had this place */
} PcCatalogueEntry;

/* An empty array of PcCatalogueEntry. */
GArray *pc_catalogue_new(void);

/* These append. The kind of file is told from its text. Errors name the file and the line. */
bool pc_catalogue_load(GArray *catalogue, const char *path, GError **error);
bool pc_catalogue_parse(GArray *catalogue, const char *text, const char *name, GError **error);
void pc_catalogue_add_navigation_pulsars(GArray *catalogue);

/* Whether a name, with or without its J or B and in any letter case, is this entry's. With
 * `partly`, a piece of the name will do. */
bool pc_catalogue_entry_matches(const PcCatalogueEntry *entry, const char *name, bool partly);

/* "no period", "no distance", both, or "". */
const char *pc_catalogue_entry_get_gaps(const PcCatalogueEntry *entry);

/* Refuses more than a scene's limit, beside those that it has. A name that is taken gets a number.
 */
bool pc_scene_add_entries(PcScene *scene, const GPtrArray *entries, GError **error);

/* The solar system, with a receiver on the Earth and no pulsars. */
PcScene *pc_scene_new_solar_system(void);

/* Such a scene with these entries, as a file in which their gaps are marked. */
char *pc_catalogue_dup_scene_text(const GPtrArray *entries, GError **error);
