#include "base/text-file.h"

#include "base/error.h"
#include "base/system.h"

#include <errno.h>
#include <gio/gio.h>
#include <glib/gstdio.h>

static GString *read_bytes(const char *path, size_t most, GError **error) {
  FILE *file = g_fopen(path, "rb");
  int failure = file == NULL ? errno : 0;
  g_autoptr(GString) bytes = g_string_new(NULL);
  if (file != NULL) {
    char block[16384];
    for (size_t n; bytes->len < most && (n = fread(block, 1, sizeof block, file)) > 0;)
      g_string_append_len(bytes, block, (gssize)n);
    failure = ferror(file) ? errno : 0;
    fclose(file);
  }
  if (failure == 0)
    return g_steal_pointer(&bytes);
  g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("cannot be read: %s"), g_strerror(failure));
  return NULL;
}

/* Without a byte-order mark, UTF-16 shows in the zero half of the first character. */
static const char *guess_encoding(const char *bytes, size_t size) {
  const guchar *start = (const guchar *)bytes;
  if (size >= 2 && ((start[0] == 0xff && start[1] == 0xfe) || start[1] == 0))
    return "UTF-16LE";
  if (size >= 2 && ((start[0] == 0xfe && start[1] == 0xff) || start[0] == 0))
    return "UTF-16BE";
  return g_utf8_validate_len(bytes, size, NULL) ? "UTF-8" : "WINDOWS-1252";
}

char *pc_text_decode(const char *bytes, size_t size, GError **error) {
  gsize length = 0;
  g_autofree char *text =
      g_convert(bytes, (gssize)size, "UTF-8", guess_encoding(bytes, size), NULL, &length, NULL);
  if (text == NULL || strlen(text) != length) {
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("is not a text file"));
    return NULL;
  }
  char *end = text;
  for (const char *c = text + (g_str_has_prefix(text, "\uFEFF") ? 3 : 0); *c != '\0'; c++) {
    if (g_str_has_prefix(c,
                         "\u00A0")) { /* a no-break space, as web pages and word processors give */
      *end++ = ' ';
      c++;
    } else if (*c != '\r')
      *end++ = *c;
    else if (c[1] != '\n')
      *end++ = '\n';
  }
  *end = '\0';
  return g_steal_pointer(&text);
}

char *pc_text_file_read(const char *path, const char *what, size_t limit, GError **error) {
  GStatBuf status;
  const bool too_large = g_stat(path, &status) == 0 && (size_t)status.st_size > limit;
  g_autoptr(GString) bytes =
      too_large ? NULL : read_bytes(path, limit + 1, error); /* a pipe has no size */
  char *text = NULL;
  if (too_large || (bytes != NULL && bytes->len > limit))
    g_set_error(error, PC_ERROR, PC_ERROR_INPUT, _("is larger than %zu MiB, the limit for %s"),
                limit >> 20, what);
  else if (bytes != NULL)
    text = pc_text_decode(bytes->str, bytes->len, error);
  if (text == NULL) {
    g_autofree char *name = g_filename_display_name(path);
    g_prefix_error(error, "%s: ", name);
  }
  return text;
}

/* Linux itself gives up after so many. */
static const int MAX_LINKS = 40;

static char *dup_link_target(const char *path) {
  char *target = g_strdup(path);
  for (int i = 0; i < MAX_LINKS; i++) {
    g_autofree char *next = g_file_read_link(target, NULL);
    if (next == NULL)
      break;
    g_autofree char *folder = g_path_get_dirname(target);
    g_free(target);
    target = g_path_is_absolute(next) ? g_strdup(next) : g_build_filename(folder, next, NULL);
  }
  return target;
}

/* A new file has the user's own group, and loses the permissions that their umask forbids. Where
 * the group cannot be kept, the new one gets no more than everyone does. */
static void restore_access(const char *path, const GStatBuf *old) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  GStatBuf now;
  const bool same_group = (g_stat(path, &now) == 0 && now.st_gid == old->st_gid) ||
                          g_file_set_attribute_uint32(file, G_FILE_ATTRIBUTE_UNIX_GID, old->st_gid,
                                                      G_FILE_QUERY_INFO_NONE, NULL, NULL);
  const int mode = (int)(old->st_mode & 0777);
  g_chmod(path, same_group ? mode : (mode & 0707) | (mode & 07) << 3);
}

bool pc_file_replace(const char *path, const void *contents, size_t length, GError **error) {
  g_autofree char *target = dup_link_target(path);
  GStatBuf old;
  bool exists = g_stat(target, &old) == 0;

  g_autoptr(GError) failure = NULL;
  const char *cause = NULL;
  if (exists && !S_ISREG(old.st_mode))
    cause = _("it is not an ordinary file");
  else if (exists && g_access(target, PC_WRITABLE) != 0)
    cause = g_strerror(errno);
  else if (!g_file_set_contents_full(target, contents, (gssize)length,
                                     G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                     exists ? (int)(old.st_mode & 0777) : 0666, &failure)) {
    /* GLib's message names its temporary file before it gives the cause. */
    const char *colon = g_strrstr(failure->message, ": ");
    cause = colon != NULL ? colon + 2 : failure->message;
  }
  if (cause == NULL && exists)
    restore_access(target, &old);
  if (cause != NULL) {
    g_autofree char *name = g_filename_display_name(path);
    g_set_error(error, PC_ERROR, PC_ERROR_FAILED, _("%s: cannot be written: %s"), name, cause);
  }
  return cause == NULL;
}
