#include "formats/catalogue.h"

#include "base/angle.h"
#include "base/error.h"
#include "base/text-file.h"
#include "formats/pulsar-file.h"
#include "formats/scene-writer.h"
#include "scene/edits.h"

#include <erfam.h>

enum {
  LARGEST_FILE = 128 << 20
};

/* The pulsars of X-ray navigation. The values are those of the ATNF Pulsar Catalogue,
 * version 2.7.0: Manchester, Hobbs, Teoh and Hobbs, Astronomical Journal 129, 1993 (2005). */
static const struct {
  const char *name, *alias, *ascension, *declination;
  double period, kiloparsecs, proper_motion[2];
  double epoch; /* of its place, as a Modified Julian Date */
  bool in_tcb;  /* its period is; see pulsar-file.c */
} NAVIGATION_PULSARS[] = {
    {"J0030+0451",
     NULL,
     "00:30:27.4275",
     "+04:51:39.711",
     0.0048654532863521,
     0.329,
     {-6.15, 0.37},
     55664.0},
    {"J0218+4232",
     NULL,
     "02:18:06.358569",
     "+42:32:17.37515",
     0.00232309053151224,
     3.15,
     {5.35, -3.74},
     55849.1,
     true},
    {"J0437-4715",
     NULL,
     "04:37:15.9284039",
     "-47:15:09.303707",
     0.0057574519415934,
     0.1568,
     {121.4429, -71.4715},
     59187},
    {"J0534+2200",
     "B0531+21",
     "05:34:31.93357",
     "22:00:52.1927",
     0.0333924123,
     2.0,
     {-11.34, 2.65},
     57680},
    {"J0737-3039A",
     NULL,
     "07:37:51.248419",
     "-30:39:40.71431",
     0.022699378599624,
     1.1,
     {-3.8, 2.1},
     54100},
    {"J0737-3039B",
     NULL,
     "07:37:51.248419",
     "-30:39:40.71431",
     2.77346077007,
     1.1,
     {-3.8, 2.1},
     54100},
    {"J0751+1807",
     NULL,
     "07:51:09.155329",
     "+18:07:38.4858",
     0.0034787708392794,
     1.1,
     {-2.700, -13.27},
     55000,
     true},
    {"J0835-4510",
     "B0833-45",
     "08:35:20.61149",
     "-45:10:34.8751",
     0.0893283850236,
     0.28,
     {-49.68, 29.90},
     51544},
    {"J1012+5307",
     NULL,
     "10:12:33.437537",
     "+53:07:2.30023",
     0.0052557491019698,
     0.7,
     {2.624, -25.487},
     55566.0},
    {"J1024-0719",
     NULL,
     "10:24:38.675394",
     "-07:19:19.43377",
     0.0051622046412995,
     1.22,
     {-35.277, -48.230},
     55614,
     true},
    {"J1824-2452A",
     "B1821-24A",
     "18:24:32.0079",
     "-24:52:10.872",
     0.0030543157577372,
     5.37,
     {-0.28, -8.92},
     55683,
     true},
    {"J1939+2134",
     "B1937+21",
     "19:39:38.5613",
     "+21:34:59.125",
     0.0015578065670415,
     3.5,
     {0.074, -0.410},
     55656,
     true},
    {"J2124-3358",
     NULL,
     "21:24:43.847830",
     "-33:58:44.9196",
     0.0049311149451137,
     0.41,
     {-14.090, -50.32},
     59155,
     true},
    {"J2214+3000",
     NULL,
     "22:14:38.8539",
     "+30:00:38.194",
     0.003119226581323,
     0.6,
     {20.92, -1.94},
     56885.0},
};

static void entry_clear(void *data) {
  PcCatalogueEntry *entry = data;
  g_free(entry->name);
  g_free(entry->alias);
}

GArray *pc_catalogue_new(void) {
  GArray *catalogue = g_array_new(FALSE, FALSE, sizeof(PcCatalogueEntry));
  g_array_set_clear_func(catalogue, entry_clear);
  return catalogue;
}

bool pc_catalogue_parse(GArray *catalogue, const char *text, const char *name, GError **error) {
  const guint before = catalogue->len;
  int line = 0;
  if (pc_pulsar_file_parse(text, catalogue, &line, error))
    return true;
  g_array_set_size(catalogue, before);
  g_prefix_error(error, "%s:%d: ", name, line);
  return false;
}

bool pc_catalogue_load(GArray *catalogue, const char *path, GError **error) {
  g_autofree char *text = pc_text_file_read(path, _("a file of pulsars"), LARGEST_FILE, error);
  g_autofree char *name = g_filename_display_name(path);
  return text != NULL && pc_catalogue_parse(catalogue, text, name, error);
}

void pc_catalogue_add_navigation_pulsars(GArray *catalogue) {
  for (size_t i = 0; i < G_N_ELEMENTS(NAVIGATION_PULSARS); i++) {
    PcCatalogueEntry entry = {
        g_strdup(NAVIGATION_PULSARS[i].name),
        g_strdup(NAVIGATION_PULSARS[i].alias),
        .period = NAVIGATION_PULSARS[i].period * (1 - NAVIGATION_PULSARS[i].in_tcb * ERFA_ELB),
        NAVIGATION_PULSARS[i].kiloparsecs * pc_unit_find("kpc").size,
        {NAVIGATION_PULSARS[i].proper_motion[0], NAVIGATION_PULSARS[i].proper_motion[1]},
        pc_date_from_mjd(NAVIGATION_PULSARS[i].epoch)};
    pc_angle_parse(NAVIGATION_PULSARS[i].ascension, PC_ANGLE_ASCENSION, &entry.ascension, NULL);
    pc_angle_parse(NAVIGATION_PULSARS[i].declination, PC_ANGLE_DECLINATION, &entry.declination,
                   NULL);
    g_array_append_val(catalogue, entry);
  }
}

bool pc_catalogue_entry_matches(const PcCatalogueEntry *entry, const char *name, bool partly) {
  g_autoptr(GString) plain = g_string_ascii_up(g_string_new(name));
  g_string_replace(plain, "−", "-", 0);
  g_string_replace(plain, " ", "", 0);
  const char *wanted = plain->str + (g_str_has_prefix(plain->str, "PSR") ? 3 : 0);
  for (int i = 0; i < (entry->alias != NULL ? 2 : 1); i++) {
    g_autofree char *own = g_ascii_strup(i == 0 ? entry->name : entry->alias, -1);
    if (partly ? strstr(own, wanted) != NULL
               : g_str_equal(own, wanted) ||
                     ((*own == 'J' || *own == 'B') && g_str_equal(own + 1, wanted)))
      return true;
  }
  return false;
}

const char *pc_catalogue_entry_get_gaps(const PcCatalogueEntry *entry) {
  static const char *const GAPS[] = {"", "no period", "no distance", "no period and no distance"};
  return GAPS[(entry->period == 0) + 2 * (entry->distance == 0)];
}

bool pc_scene_add_entries(PcScene *scene, const GPtrArray *entries, GError **error) {
  if (scene->pulsars->len + entries->len > PC_MAX_PULSARS)
    return PC_REFUSE(error, "that makes %u pulsars, and the limit for a scene is %d",
                     scene->pulsars->len + entries->len, PC_MAX_PULSARS);
  for (guint i = 0; i < entries->len; i++) {
    const PcCatalogueEntry *entry = entries->pdata[i];
    g_autoptr(GString) name = g_string_new(entry->name);
    for (int number = 2; pc_scene_find_pulsar(scene, name->str) >= 0; number++)
      g_string_printf(name, "%s (%d)", entry->name, number);
    PcPulsar *pulsar = pc_scene_add_pulsar(scene, name->str);
    pulsar->ascension = entry->ascension;
    pulsar->declination = entry->declination;
    pulsar->period = entry->period;
    pulsar->distance = entry->distance;
    memcpy(pulsar->proper_motion, entry->proper_motion, sizeof entry->proper_motion);
    pulsar->position_epoch = entry->position_epoch;
  }
  return true;
}

PcScene *pc_scene_new_solar_system(void) {
  PcScene *scene = pc_scene_new();
  pc_scene_switch_metric(scene, "solar-system");
  return scene;
}

char *pc_catalogue_dup_scene_text(const GPtrArray *entries, GError **error) {
  g_autoptr(PcScene) scene = pc_scene_new_solar_system();
  if (!pc_scene_add_entries(scene, entries, error))
    return NULL;
  g_autofree char *bare = pc_scene_dup_text(scene);
  g_auto(GStrv) lines = g_strsplit(g_strchomp(bare), "\n", 0);
  GString *text = g_string_new(NULL);
  guint next = 0;
  for (char **line = lines; *line != NULL; line++) {
    g_string_append_printf(text, "%s\n", *line);
    const PcCatalogueEntry *entry =
        g_str_has_prefix(*line, "[pulsar ") ? entries->pdata[next++] : NULL;
    if (entry != NULL && *pc_catalogue_entry_get_gaps(entry) != '\0')
      g_string_append_printf(text, "# The source gives %s.\n", pc_catalogue_entry_get_gaps(entry));
    if (entry != NULL && entry->lacks_epoch)
      g_string_append(text,
                      "# The source does not date its place, which is taken to be that of 2000.\n");
  }
  return g_string_free(text, FALSE);
}
