#include "formats/rinex/reader.h"

#include "base/error.h"

/* Such as site1240.24o or SITE…_MO.crx.gz. In the first kind, the last letter is the file's type.
 */
static bool is_named_like_one(const char *path) {
  return g_regex_match_simple("\\.(rnx|crx|[0-9]{2}[odnglhpqfm])(\\.(gz|z|zip|bz2|xz))?$", path,
                              G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

bool pc_rinex_is_one(const char *path) {
  if (is_named_like_one(path))
    return true;
  /* Looking into a pipe would take its start from whoever reads it next. */
  PcBytes *bytes = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? pc_bytes_open(path, NULL) : NULL;
  if (bytes == NULL)
    return false;
  PcLines lines;
  pc_lines_init(&lines, bytes, "");
  bool found = false;
  while (!found && pc_lines_next(&lines))
    found = lines.line.length > 0;
  found = found && pc_rinex_has_first_label(&lines.line);
  pc_lines_clear(&lines);
  return found;
}

static bool check(const PcRinex *rinex, GError **error) {
  if (rinex->lines.error != NULL)
    g_propagate_error(error, g_error_copy(rinex->lines.error));
  return rinex->lines.error == NULL;
}

static PcRinex *open_bytes(PcBytes *bytes, const char *name, GPtrArray *notes, GError **error) {
  g_autoptr(PcRinex) rinex = g_new0(PcRinex, 1);
  rinex->header.name = g_strdup(name);
  rinex->notes = (PcNotes){.sentences = notes, .lines = &rinex->lines};
  pc_lines_init(&rinex->lines, bytes, rinex->header.name);
  if (pc_rinex_parse_first_line(rinex))
    pc_rinex_parse_header(rinex);
  return check(rinex, error) ? g_steal_pointer(&rinex) : NULL;
}

PcRinex *pc_rinex_open(const char *path, GPtrArray *notes, GError **error) {
  g_autofree char *name = g_filename_display_name(path);
  PcBytes *bytes = pc_bytes_open(path, error);
  if (bytes != NULL)
    return open_bytes(bytes, name, notes, error);
  g_prefix_error(error, "%s: ", name);
  return NULL;
}

PcRinex *pc_rinex_open_stream(GInputStream *stream, const char *name, GPtrArray *notes,
                              GError **error) {
  return open_bytes(pc_bytes_new(stream), name, notes, error);
}

void pc_rinex_free(PcRinex *rinex) {
  if (rinex == NULL)
    return;
  pc_lines_clear(&rinex->lines);
  g_free(rinex->compact);
  g_free(rinex->header.name);
  g_free(rinex);
}

const PcRinexHeader *pc_rinex_get_header(const PcRinex *rinex) {
  return &rinex->header;
}

static void finish(PcRinex *rinex) {
  rinex->finished = true;
  if (rinex->lines.error == NULL)
    pc_notes_finish(&rinex->notes, rinex->header.is_navigation);
}

static void add_missing(const PcIonosphere *own, PcIonosphere *all) {
  if (own->has_klobuchar && !all->has_klobuchar) {
    all->has_klobuchar = true;
    memcpy(all->klobuchar, own->klobuchar, sizeof all->klobuchar);
  }
  if (own->has_galileo && !all->has_galileo) {
    all->has_galileo = true;
    memcpy(all->galileo, own->galileo, sizeof all->galileo);
  }
}

bool pc_rinex_read_navigation(PcRinex *rinex, PcNavigation *navigation, GError **error) {
  if (!rinex->header.is_navigation)
    return PC_REFUSE(error, "%s: is an observation file, not a navigation file",
                     rinex->header.name);
  const guint length = navigation->broadcasts->len;
  if (!rinex->finished) {
    pc_rinex_parse_records(rinex, navigation->broadcasts);
    finish(rinex);
  }
  if (!check(rinex, error)) {
    g_array_set_size(navigation->broadcasts, length);
    return false;
  }
  add_missing(&rinex->ionosphere, &navigation->ionosphere);
  return true;
}

bool pc_rinex_read_epoch(PcRinex *rinex, PcSignalEpoch *epoch, GError **error) {
  if (rinex->header.is_navigation)
    return PC_REFUSE(error, "%s: is a navigation file, not an observation file",
                     rinex->header.name);
  if (!rinex->finished) {
    if (pc_rinex_parse_epoch(rinex, epoch))
      return true;
    finish(rinex);
  }
  check(rinex, error);
  return false;
}

double pc_rinex_get_progress(const PcRinex *rinex) {
  return pc_bytes_get_progress(rinex->lines.bytes);
}
