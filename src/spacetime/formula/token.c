#include "spacetime/formula/token.h"

#include <string.h>

static const struct {
  const char *spelling;
  int kind;
} SIGNS[] = {
    {"**", '^'}, {"<=", '<'}, {">=", '>'}, {"&&", '&'}, {"||", '|'}, {"−", '-'}, {"–", '-'},
    {"·", '*'},  {"⋅", '*'},  {"×", '*'},  {"∗", '*'},  {"÷", '/'},  {"≤", '<'}, {"≥", '>'},
};

static const char *const SUPERSCRIPTS[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};

static bool starts_with(PcTextSpan span, const char *prefix) {
  return (size_t)(span.end - span.start) >= strlen(prefix) &&
         memcmp(span.start, prefix, strlen(prefix)) == 0;
}

/* People put quotation marks round a formula, where they mean nothing. */
static bool is_blank(gunichar letter) {
  return g_unichar_isspace(letter) || letter == '"' || letter == U'“' || letter == U'”';
}

static const char *skip_blanks(PcTextSpan span) {
  const char *c = span.start;
  for (bool comment = false; c < span.end; c = g_utf8_next_char(c)) {
    comment = *c == '#' || *c == ';' || (comment && *c != '\n');
    if (!comment && !is_blank(g_utf8_get_char(c)))
      break;
  }
  return c;
}

static bool is_subscript(gunichar letter) {
  return letter >= U'₀' && letter <= U'₉';
}

static const char *skip_digits(const char *c, const char *end) {
  while (c < end && g_ascii_isdigit(*c))
    c++;
  return c;
}

/* This finds the end itself, since strtod() would take 0x for a hexadecimal number. */
static PcToken read_number(PcTextSpan span) {
  const char *c = skip_digits(span.start, span.end);
  if (c < span.end && *c == '.')
    c = skip_digits(c + 1, span.end);
  if (c + 1 < span.end && g_ascii_tolower(*c) == 'e') {
    const char *digits = c + 1 + (c[1] == '-' || c[1] == '+');
    c = skip_digits(digits, span.end) > digits ? skip_digits(digits, span.end) : c;
  }
  g_autofree char *text = g_strndup(span.start, c - span.start);
  return (PcToken){PC_TOKEN_NUMBER, {span.start, c}, g_ascii_strtod(text, NULL)};
}

/* Of the kind PC_TOKEN_STRANGE if there is none. */
static PcToken read_superscript(PcTextSpan span) {
  const bool negative = starts_with(span, "⁻");
  PcToken token = {PC_TOKEN_STRANGE, {span.start, g_utf8_next_char(span.start)}};
  span.start += negative ? strlen("⁻") : 0;
  for (int digit = 0; digit < 10; digit++) {
    if (starts_with(span, SUPERSCRIPTS[digit])) {
      span.start += strlen(SUPERSCRIPTS[digit]);
      token = (PcToken){PC_TOKEN_SUPERSCRIPT,
                        {token.span.start, span.start},
                        10 * token.value + (negative ? -digit : digit)};
      digit = -1;
    }
  }
  return token;
}

static PcToken read_name(PcTextSpan span) {
  const char *c = g_utf8_next_char(span.start);
  while (c < span.end && (g_unichar_isalpha(g_utf8_get_char(c)) || g_ascii_isdigit(*c) ||
                          *c == '_' || is_subscript(g_utf8_get_char(c))))
    c = g_utf8_next_char(c);
  span.end = c;
  const bool is_and = span.end - span.start == 3 && starts_with(span, "and");
  const bool is_or = span.end - span.start == 2 && starts_with(span, "or");
  return (PcToken){is_and ? '&' : is_or ? '|' : PC_TOKEN_NAME, span};
}

PcToken pc_token_read(PcTextSpan span) {
  span.start = skip_blanks(span);
  const char *c = span.start;
  if (c == span.end)
    return (PcToken){PC_TOKEN_END, span};
  if (g_ascii_isdigit(*c) || (*c == '.' && c + 1 < span.end && g_ascii_isdigit(c[1])))
    return read_number(span);
  if (g_unichar_isalpha(g_utf8_get_char(c)))
    return read_name(span);
  if (starts_with(span, "√"))
    return (PcToken){PC_TOKEN_NAME, {c, g_utf8_next_char(c)}};
  if (starts_with(span, "½"))
    return (PcToken){PC_TOKEN_NUMBER, {c, g_utf8_next_char(c)}, 0.5};
  for (size_t i = 0; i < G_N_ELEMENTS(SIGNS); i++)
    if (starts_with(span, SIGNS[i].spelling))
      return (PcToken){SIGNS[i].kind, {c, c + strlen(SIGNS[i].spelling)}};
  if (strchr("+-*/^()[]{},<>=", *c) != NULL)
    return (PcToken){*c, {c, c + 1}};
  return read_superscript(span);
}

/* From α to ω, in Unicode's order, which has two sigmas. */
static const char *const GREEK[] = {
    "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
    "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
    "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};

char *pc_name_dup_plain(PcTextSpan span) {
  /* This turns subscripts, italic letters and the variants of θ and φ into the plain ones. */
  g_autofree char *normal = g_utf8_normalize(span.start, span.end - span.start, G_NORMALIZE_NFKC);
  GString *plain = g_string_new(NULL);
  for (const char *c = normal; *c != '\0'; c = g_utf8_next_char(c)) {
    const gunichar letter = g_utf8_get_char(c);
    const gunichar small = g_unichar_tolower(letter);
    if (small >= U'α' && small <= U'ω') {
      const char *name = GREEK[small - U'α'];
      g_string_append_c(plain, small == letter ? *name : g_ascii_toupper(*name));
      g_string_append(plain, name + 1);
    } else if (letter != '_' || !g_ascii_isdigit(c[1])) {
      g_string_append_unichar(plain, letter);
    }
  }
  return g_string_free(plain, FALSE);
}
