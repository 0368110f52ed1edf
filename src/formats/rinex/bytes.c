#include "formats/rinex/bytes.h"

#include "base/error.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <zlib.h>

/* A day at one epoch a second is about 1 GB. The limit stops a small gzip file that unpacks to
 * almost no end. */
#define MAX_SIZE (G_GUINT64_CONSTANT(4) << 30)

enum {
  BLOCK_SIZE = 32768,
  GZIP_WINDOW = 16 + MAX_WBITS /* zlib's way to ask for gzip's header and checksum */
};

struct PcBytes {
  FILE *file; /* or else */
  GInputStream *stream;
  guint64 file_size, taken, given, limit;
  bool started, gzipped, in_member, cut;
  z_stream zlib; /* its `next_in` and `avail_in` are what is left of `block`, in a plain file too */
  guchar block[BLOCK_SIZE];
};

static bool refuse_unreadable(const char *cause, GError **error) {
  return PC_REFUSE(error, "cannot be read: %s", cause);
}

PcBytes *pc_bytes_open(const char *path, GError **error) {
  FILE *file = g_fopen(path, "rbe");
  if (file == NULL) {
    refuse_unreadable(g_strerror(errno), error);
    return NULL;
  }
  PcBytes *bytes = g_new0(PcBytes, 1);
  GStatBuf status;
  bytes->file = file;
  bytes->file_size = g_stat(path, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  bytes->limit = MAX_SIZE;
  return bytes;
}

PcBytes *pc_bytes_new(GInputStream *stream) {
  PcBytes *bytes = g_new0(PcBytes, 1);
  bytes->stream = g_object_ref(stream);
  bytes->limit = MAX_SIZE;
  return bytes;
}

void pc_bytes_free(PcBytes *bytes) {
  if (bytes->gzipped)
    inflateEnd(&bytes->zlib);
  g_clear_pointer(&bytes->file, fclose);
  g_clear_object(&bytes->stream);
  g_free(bytes);
}

static bool check_size(const PcBytes *bytes, GError **error) {
  if (MAX(bytes->taken, bytes->given) <= bytes->limit)
    return true;
  g_autofree char *limit = g_format_size_full(bytes->limit, G_FORMAT_SIZE_IEC_UNITS);
  return PC_REFUSE(error, "holds more than %s of text, the limit for a RINEX file", limit);
}

/* Takes the next block if the last is used up. At the end it leaves nothing available. */
static bool refill(PcBytes *bytes, GError **error) {
  if (bytes->zlib.avail_in > 0)
    return true;
  gsize count = 0;
  g_autoptr(GError) failure = NULL;
  if (bytes->file != NULL) {
    count = fread(bytes->block, 1, BLOCK_SIZE, bytes->file);
    if (ferror(bytes->file))
      return refuse_unreadable(g_strerror(errno), error);
  } else if (!g_input_stream_read_all(bytes->stream, bytes->block, BLOCK_SIZE, &count, NULL,
                                      &failure))
    return refuse_unreadable(failure->message, error);
  bytes->zlib.next_in = bytes->block;
  bytes->zlib.avail_in = (uInt)count;
  bytes->taken += count;
  return check_size(bytes, error);
}

static bool start(PcBytes *bytes, GError **error) {
  bytes->started = true;
  if (!refill(bytes, error))
    return false;
  bytes->gzipped = bytes->zlib.avail_in >= 2 && bytes->block[0] == 0x1f && bytes->block[1] == 0x8b;
  if (bytes->gzipped && inflateInit2(&bytes->zlib, GZIP_WINDOW) != Z_OK)
    return refuse_unreadable(g_strerror(ENOMEM), error);
  return true;
}

/* A gzip file is one or more members, each packed by itself. Padding may follow each. */
static size_t read_gzipped(PcBytes *bytes, char *buffer, size_t size, GError **error) {
  z_stream *zlib = &bytes->zlib;
  zlib->next_out = (Bytef *)buffer;
  zlib->avail_out = (uInt)size;
  while (zlib->avail_out == size) {
    if (!refill(bytes, error))
      return 0;
    if (!bytes->in_member && zlib->avail_in == 0)
      break;
    if (!bytes->in_member && (*zlib->next_in == 0 || g_ascii_isspace(*zlib->next_in))) {
      zlib->next_in++;
      zlib->avail_in--;
      continue;
    }
    const int status = inflate(zlib, Z_NO_FLUSH);
    bytes->in_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END)
      inflateReset(zlib);
    else if (status == Z_BUF_ERROR) { /* it needs more, and there is none */
      bytes->cut = true;
      break;
    } else if (status != Z_OK)
      return PC_REFUSE(error, "its gzip compression is damaged; fetch the file again");
  }
  return size - zlib->avail_out;
}

static size_t read_plain(PcBytes *bytes, char *buffer, size_t size, GError **error) {
  if (!refill(bytes, error))
    return 0;
  const uInt count = (uInt)MIN(size, bytes->zlib.avail_in);
  memcpy(buffer, bytes->zlib.next_in, count);
  bytes->zlib.next_in += count;
  bytes->zlib.avail_in -= count;
  return count;
}

size_t pc_bytes_read(PcBytes *bytes, char *buffer, size_t size, GError **error) {
  if (!bytes->started && !start(bytes, error))
    return 0;
  const size_t count = bytes->gzipped ? read_gzipped(bytes, buffer, size, error)
                                      : read_plain(bytes, buffer, size, error);
  bytes->given += count;
  return count > 0 && check_size(bytes, error) ? count : 0;
}

bool pc_bytes_is_cut(const PcBytes *bytes) {
  return bytes->cut;
}

double pc_bytes_get_progress(const PcBytes *bytes) {
  if (bytes->file_size == 0)
    return 0;
  return MIN(1, (double)(bytes->taken - bytes->zlib.avail_in) / (double)bytes->file_size);
}

void pc_bytes_set_limit(PcBytes *bytes, guint64 limit) {
  bytes->limit = limit;
}
