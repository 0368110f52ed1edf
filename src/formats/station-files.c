#include "formats/station-files.h"

#include "base/error.h"

typedef struct {
  PcRinex *rinex;
  PcSignalEpoch next; /* read ahead, since the files are put in order by their first epochs */
  bool ended;
} Observations;

struct PcStationFiles {
  GPtrArray *notes;
  PcNavigation navigation;
  GPtrArray *observations;
  guint current;
  PcSmoother *smoother;

  gint64 epochs, repeated;
  PcGpsTime first, last;
  /* How many pseudoranges each system has had: in all, with an orbit, and with a second band. */
  gint64 ranges[PC_SYSTEM_COUNT], with_orbit[PC_SYSTEM_COUNT], paired[PC_SYSTEM_COUNT];
};

static void observations_free(void *observations) {
  pc_rinex_free(((Observations *)observations)->rinex);
  g_free(observations);
}

void pc_station_files_free(PcStationFiles *files) {
  g_array_unref(files->navigation.broadcasts);
  g_ptr_array_unref(files->observations);
  pc_smoother_free(files->smoother);
  g_free(files);
}

static bool read_ahead(Observations *file, GError **error) {
  g_autoptr(GError) failure = NULL;
  file->ended = !pc_rinex_read_epoch(file->rinex, &file->next, &failure);
  if (failure == NULL)
    return true;
  g_propagate_error(error, g_steal_pointer(&failure));
  return false;
}

/* Those without an epoch come last. */
static int by_start(const void *a, const void *b) {
  const Observations *first = *(Observations *const *)a;
  const Observations *second = *(Observations *const *)b;
  if (first->ended || second->ended)
    return first->ended - second->ended;
  const double later = pc_gps_time_since(first->next.time, second->next.time);
  return (later > 0) - (later < 0);
}

static const PcRinexHeader *get_header(const PcStationFiles *files, guint index) {
  return pc_rinex_get_header(((Observations *)files->observations->pdata[index])->rinex);
}

const PcRinexHeader *pc_station_files_get_header(const PcStationFiles *files) {
  return get_header(files, 0);
}

/* Later versions of RINEX add to a station's four letters, as in NYA100NOR. */
static const size_t STATION_LETTERS = 4;

static bool check_set(const PcStationFiles *files, const char *navigation_name, GError **error) {
  if (files->observations->len == 0)
    return PC_REFUSE(error,
                     "%s: this has only the satellites' orbits; add the receiver's observation "
                     "file, whose name may end in O.rnx, O.crx or .24o",
                     navigation_name);
  const PcRinexHeader *header = get_header(files, 0);
  if (navigation_name == NULL)
    return PC_REFUSE(error,
                     "%s: the satellites' orbits are missing; add the same day's navigation file, "
                     "whose name may end in N.rnx or .24n",
                     header->name);
  if (files->navigation.broadcasts->len == 0)
    return PC_REFUSE(error, "%s: this navigation file has no orbit of GPS or Galileo",
                     navigation_name);
  for (guint i = 1; i < files->observations->len; i++)
    if (g_ascii_strncasecmp(get_header(files, i)->station, header->station, STATION_LETTERS) != 0)
      return PC_REFUSE(
          error, "%s: this is from the station “%s”, and %s from “%s”; give one at a time",
          get_header(files, i)->name, get_header(files, i)->station, header->name, header->station);
  return !((Observations *)files->observations->pdata[0])->ended ||
         PC_REFUSE(error, "%s: there is no whole epoch in this file", header->name);
}

PcStationFiles *pc_station_files_open(const char *const *paths, GPtrArray *notes, GError **error) {
  g_autoptr(PcStationFiles) files = g_new(PcStationFiles, 1);
  *files = (PcStationFiles){notes,
                            {g_array_new(FALSE, FALSE, sizeof(PcBroadcast))},
                            g_ptr_array_new_with_free_func(observations_free),
                            .smoother = pc_smoother_new()};
  g_autofree char *navigation_name = NULL;
  for (const char *const *path = paths; *path != NULL; path++) {
    g_autoptr(PcRinex) rinex = pc_rinex_open(*path, notes, error);
    if (rinex == NULL)
      return NULL;
    if (pc_rinex_get_header(rinex)->is_navigation) {
      if (!pc_rinex_read_navigation(rinex, &files->navigation, error))
        return NULL;
      if (navigation_name == NULL)
        navigation_name = g_strdup(pc_rinex_get_header(rinex)->name);
      continue;
    }
    Observations *file = g_new(Observations, 1);
    file->rinex = g_steal_pointer(&rinex);
    g_ptr_array_add(files->observations, file);
    if (!read_ahead(file, error))
      return NULL;
  }
  pc_broadcasts_sort(files->navigation.broadcasts);
  g_ptr_array_sort(files->observations, by_start);
  return check_set(files, navigation_name, error) ? g_steal_pointer(&files) : NULL;
}

const PcNavigation *pc_station_files_get_navigation(const PcStationFiles *files) {
  return &files->navigation;
}

static void tally(PcStationFiles *files, const PcEpoch *epoch) {
  files->first = files->epochs++ == 0 ? epoch->time : files->first;
  files->last = epoch->time;
  for (int i = 0; i < epoch->count; i++) {
    const PcSatellite satellite = epoch->ranges[i].satellite;
    files->ranges[satellite.system]++;
    files->with_orbit[satellite.system] +=
        pc_broadcasts_choose(files->navigation.broadcasts, satellite, epoch->time) != NULL;
    files->paired[satellite.system] += !isnan(epoch->ranges[i].ionosphere);
  }
}

static gint64 sum(const gint64 counts[PC_SYSTEM_COUNT]) {
  return counts[PC_SYSTEM_GPS] + counts[PC_SYSTEM_GALILEO];
}

static bool refuse_mismatch(const PcStationFiles *files, GError **error) {
  const char *name = get_header(files, 0)->name;
  if (sum(files->ranges) == 0)
    return PC_REFUSE(error, "%s: this has no pseudorange of GPS on L1, or of Galileo on E1", name);
  const GArray *broadcasts = files->navigation.broadcasts;
  PcGpsTime span[2] = {{G_MAXINT64}, {0}};
  bool shares_system = false;
  for (guint i = 0; i < broadcasts->len; i++) {
    const PcBroadcast *broadcast = &g_array_index(broadcasts, PcBroadcast, i);
    span[0].seconds = MIN(span[0].seconds, broadcast->orbit_time.seconds);
    span[1].seconds = MAX(span[1].seconds, broadcast->orbit_time.seconds);
    shares_system |= files->ranges[broadcast->satellite.system] > 0;
  }
  if (!shares_system)
    return PC_REFUSE(
        error, "%s: its satellites are %s's, and no navigation file has their orbits", name,
        pc_system_get_label(files->ranges[PC_SYSTEM_GPS] > 0 ? PC_SYSTEM_GPS : PC_SYSTEM_GALILEO));
  return PC_REFUSE(error,
                   "%s: the times do not match: it was observed from %s to %s, but the orbits are "
                   "for %s to %s",
                   name, pc_gps_time_print(files->first).text, pc_gps_time_print(files->last).text,
                   pc_gps_time_print(span[0]).text, pc_gps_time_print(span[1]).text);
}

static void add_last_notes(const PcStationFiles *files) {
  const char *name = get_header(files, 0)->name;
  const PcIonosphere *model = &files->navigation.ionosphere;
  for (PcSystem system = 0; system < PC_SYSTEM_COUNT; system++)
    if (files->ranges[system] > 0 && files->with_orbit[system] == 0)
      g_ptr_array_add(files->notes,
                      g_strdup_printf(_("%s: its %s satellites are left out, since no navigation "
                                        "file has their orbits at that time"),
                                      name, pc_system_get_label(system)));
  if (!model->has_klobuchar && !model->has_galileo &&
      2 * sum(files->paired) < sum(files->with_orbit))
    g_ptr_array_add(files->notes,
                    g_strdup_printf(_("%s: with one frequency and no coefficients for the "
                                      "ionosphere, the height may be several metres too great"),
                                    name));
  if (files->repeated > 0)
    g_ptr_array_add(
        files->notes,
        g_strdup_printf(_("%s: %ld epochs were repeated or out of order, and are left out"), name,
                        (long)files->repeated));
}

bool pc_station_files_read(PcStationFiles *files, PcEpoch *epoch, GError **error) {
  while (files->current < files->observations->len) {
    Observations *file = files->observations->pdata[files->current];
    if (file->ended) {
      files->current++;
      continue;
    }
    const bool is_new = files->epochs == 0 || pc_gps_time_since(file->next.time, files->last) > 0;
    files->repeated += !is_new;
    if (is_new) {
      pc_smoother_add(files->smoother, &file->next, files->navigation.broadcasts, epoch);
      tally(files, epoch);
    }
    if (!read_ahead(file, error))
      return false;
    if (is_new)
      return true;
  }
  if (sum(files->with_orbit) == 0)
    return refuse_mismatch(files, error);
  add_last_notes(files);
  return false;
}

double pc_station_files_get_progress(const PcStationFiles *files) {
  const guint count = files->observations->len;
  const guint index = MIN(files->current, count - 1);
  return (index +
          pc_rinex_get_progress(((Observations *)files->observations->pdata[index])->rinex)) /
         count;
}

bool pc_station_refuse_unsolved(const char *name, const PcReceiverFix *best, GError **error) {
  g_autofree char *verdict = pc_receiver_fix_dup_verdict(best);
  return PC_REFUSE(error, "%s: no epoch gives a fix. The best is %s. %s", name,
                   pc_gps_time_print(best->time).text, verdict);
}
