#include "base/quantity.h"

#include "base/constants.h"
#include "base/error.h"

#include <locale.h>

#define AU 149597870700.0 /* m; IAU 2012 */
#define PARSEC (AU * 648000 / G_PI)
#define YEAR 31557600.0 /* s; Julian */

static const struct {
  const char *name;
  PcDimension dimension;
  double size;
} UNITS[] = {
    {"s", PC_DIMENSION_TIME, 1},
    {"ms", PC_DIMENSION_TIME, 1e-3},
    {"us", PC_DIMENSION_TIME, 1e-6},
    {"µs", PC_DIMENSION_TIME, 1e-6},
    {"ns", PC_DIMENSION_TIME, 1e-9},
    {"min", PC_DIMENSION_TIME, 60},
    {"h", PC_DIMENSION_TIME, 3600},
    {"d", PC_DIMENSION_TIME, 86400},
    {"yr", PC_DIMENSION_TIME, YEAR},
    {"mm", PC_DIMENSION_LENGTH, 1e-3 / PC_LIGHT_SPEED},
    {"cm", PC_DIMENSION_LENGTH, 1e-2 / PC_LIGHT_SPEED},
    {"m", PC_DIMENSION_LENGTH, 1 / PC_LIGHT_SPEED},
    {"km", PC_DIMENSION_LENGTH, 1e3 / PC_LIGHT_SPEED},
    {"au", PC_DIMENSION_LENGTH, AU / PC_LIGHT_SPEED},
    {"ly", PC_DIMENSION_LENGTH, YEAR},
    {"pc", PC_DIMENSION_LENGTH, PARSEC / PC_LIGHT_SPEED},
    {"kpc", PC_DIMENSION_LENGTH, 1e3 * PARSEC / PC_LIGHT_SPEED},
    {"Msun", PC_DIMENSION_MASS, PC_SUN_MASS},
    {"Mearth", PC_DIMENSION_MASS, PC_EARTH_MASS},
    {"c", PC_DIMENSION_SPEED, 1},
    {"m/s", PC_DIMENSION_SPEED, 1 / PC_LIGHT_SPEED},
    {"km/s", PC_DIMENSION_SPEED, 1e3 / PC_LIGHT_SPEED},
};

/* Letter case is free, except that a capital M alone is not the metre: a relativist means the
 * hole's mass by it. */
static bool names_unit(const char *word, const char *unit) {
  return g_ascii_strcasecmp(word, unit) == 0 && !g_str_equal(word, "M");
}

PcUnit pc_unit_find(const char *name) {
  for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++)
    if (names_unit(name, UNITS[i].name))
      return (PcUnit){UNITS[i].name, UNITS[i].size};
  return PC_UNIT_BARE;
}

const char *pc_unit_get_symbol(PcUnit unit) {
  return g_str_equal(unit.name, "Msun")     ? "M☉"
         : g_str_equal(unit.name, "Mearth") ? "M⊕"
                                            : unit.name;
}

static bool is_in_seconds(PcDimension dimension) {
  return dimension >= PC_DIMENSION_TIME && dimension <= PC_DIMENSION_MASS;
}

static bool parse_unit(const char *word, PcDimension dimension, double *size, GError **error) {
  if (*word == '\0')
    return true;
  g_autoptr(GString) known = g_string_new(NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
    if (UNITS[i].dimension != dimension &&
        !(is_in_seconds(UNITS[i].dimension) && is_in_seconds(dimension)))
      continue;
    *size = UNITS[i].size;
    if (names_unit(word, UNITS[i].name))
      return true;
    g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", UNITS[i].name);
  }
  if (known->len == 0)
    return PC_REFUSE(error, "this number takes no unit, but “%s” follows it", word);
  return PC_REFUSE(error, "“%s” is not a unit for this value; use %s", word, known->str);
}

static bool parse_number(const char *word, double *value, GError **error) {
  if (strchr(word, ',') != NULL && g_regex_match_simple("^[-+]?[1-9]\\d{0,2},\\d{3}$", word, 0, 0))
    return PC_REFUSE(error, "the comma in “%s” may mark decimals or thousands; use a point or none",
                     word);
  g_autofree char *with_point = g_strdelimit(g_strdup(word), ",", '.');
  char *end = NULL;
  *value = g_ascii_strtod(with_point, &end);
  if (end == with_point || *end != '\0' || strpbrk(word, "xX") != NULL)
    return PC_REFUSE(error, "“%s” is not a number", word);
  if (!isfinite(*value))
    return PC_REFUSE(error, "“%s” is not a finite number", word);
  return true;
}

/* Cuts the unit, which is whatever follows the last digit, off the numbers. */
static char *take_unit(GString *text) {
  size_t end = text->len;
  while (end > 0 && !g_ascii_isdigit(text->str[end - 1]))
    end--;
  if (end == 0)
    return g_strdup("");
  end += strspn(text->str + end, ". )]");
  char *unit = g_strstrip(g_strdup(text->str + end));
  g_string_truncate(text, end);
  return unit;
}

/* A comma is a decimal mark unless a space follows it, or nothing else parts the numbers. */
static GStrv split_numbers(char *text, int count) {
  g_strstrip(g_strdelimit(text, "()[]", ' '));
  if (count > 1 && strpbrk(text, " \t;") == NULL)
    return g_strsplit(text, ",", 0);
  g_auto(GStrv) pieces = g_strsplit_set(text, " \t;", 0);
  g_autoptr(GStrvBuilder) words = g_strv_builder_new();
  for (char **piece = pieces; *piece != NULL; piece++) {
    if (g_str_has_suffix(*piece, ","))
      (*piece)[strlen(*piece) - 1] = '\0';
    if (**piece != '\0')
      g_strv_builder_add(words, *piece);
  }
  return g_strv_builder_end(words);
}

bool pc_quantity_parse(const char *text, PcDimension dimension, int count, double values[],
                       GError **error) {
  return pc_quantity_parse_in(text, dimension, PC_UNIT_BARE, count, values, error);
}

bool pc_quantity_parse_in(const char *text, PcDimension dimension, PcUnit usual, int count,
                          double values[], GError **error) {
  if (count == 1 && g_regex_match_simple("^\\s*\\(\\s*[\\d.,]", text, 0, 0))
    return PC_REFUSE(
        error, "the brackets in “%s” may mean a negative number; write a minus or none", text);
  if (strpbrk(text, "()[]") != NULL &&
      !g_regex_match_simple("^\\s*(\\([^][()]*\\)|\\[[^][()]*\\])[^][()\\d]*$", text, 0, 0))
    return PC_REFUSE(
        error, "“%s” is not a number: brackets can only be one pair round all the numbers", text);
  g_autoptr(GString) numbers = g_string_new(text);
  g_string_replace(numbers, "−", "-", 0);
  g_string_replace(numbers, "\u00A0", " ", 0);
  g_string_replace(numbers, "\u03BC", "µ", 0);
  if (strchr(text, ';') != NULL) /* which frees the comma to mark decimals */
    g_strdelimit(numbers->str, ",", '.');
  g_autofree char *unit = take_unit(numbers);
  g_auto(GStrv) words = split_numbers(numbers->str, count);

  int found = (int)g_strv_length(words);
  for (int i = 0; i < MIN(found, count); i++)
    if (!parse_number(words[i], &values[i], error))
      return false;
  if (found < count && *unit != '\0' && *pc_unit_find(unit).name == '\0')
    return PC_REFUSE(error, "“%s” is not a finite number", unit);
  if (found != count)
    return PC_REFUSE(error, "expected %s, found %d",
                     count == 1 ? _("one number") : _("three numbers"), found);

  double size = usual.size;
  if (!parse_unit(unit, dimension, &size, error))
    return false;
  for (int i = 0; i < count; i++) {
    values[i] = values[i] * size + 0.0; /* which makes −0 plain 0 */
    if (fabs(values[i]) > PC_LARGEST_QUANTITY)
      return PC_REFUSE(error, "“%s” is too large; the limit is 1e30", words[i]);
  }
  return true;
}

bool pc_quantity_parse_typed(const char *text, PcDimension dimension, PcUnit usual, double *value,
                             GError **error) {
  g_autoptr(GString) plain = g_string_new(text);
  g_string_replace(plain, localeconv()->decimal_point, ".", 0);
  return pc_quantity_parse_in(plain->str, dimension, usual, 1, value, error);
}

static PcNumeral print(double value, int precision, char conversion) {
  char format[16];
  g_snprintf(format, sizeof format, "%%.%d%c", precision, conversion);
  PcNumeral numeral;
  g_ascii_formatd(numeral.text, sizeof numeral.text, format, value + 0.0); /* −0 + 0 is 0 */

  /* 1e-07 becomes 1e-7, and 1e+06 becomes 1e6. */
  char *exponent = strchr(numeral.text, 'e');
  if (exponent != NULL)
    g_snprintf(exponent, 6, "e%d", (int)g_ascii_strtoll(exponent + 1, NULL, 10));
  return numeral;
}

PcNumeral pc_numeral_rounded(double value, int digits) {
  return print(value, digits, 'g');
}

PcNumeral pc_numeral_in(double value, PcUnit unit, int digits) {
  PcNumeral numeral = pc_numeral_rounded(value / unit.size, digits);
  if (strchr(numeral.text, 'e') != NULL && fabs(value / unit.size) >= 1) /* 2300, not 2.3e3 */
    numeral = pc_numeral_measured(value / unit.size, 0, 0, digits);
  g_strlcat(numeral.text, *unit.name != '\0' ? " " : "", sizeof numeral.text);
  g_strlcat(numeral.text, pc_unit_get_symbol(unit), sizeof numeral.text);
  return numeral;
}

PcNumeral pc_numeral_exact(double value) {
  for (int digits = 15;; digits++) {
    PcNumeral numeral = pc_numeral_rounded(value, digits);
    if (digits == 17 || g_ascii_strtod(numeral.text, NULL) == value)
      return numeral;
  }
}

bool pc_numeral_exact_in(double value, PcUnit unit, PcNumeral *numeral) {
  for (int digits = 15; digits <= 17; digits++) {
    *numeral = pc_numeral_rounded(value / unit.size, digits);
    if (g_ascii_strtod(numeral->text, NULL) * unit.size == value)
      return true;
  }
  return false;
}

PcNumeral pc_numeral_measured(double value, double error, double scale, int max_digits) {
  scale = fmax(scale, fabs(value));
  if (scale == 0 || !isfinite(value) || isinf(scale) || isinf(error))
    return pc_numeral_rounded(value, 1);
  int first = (int)floor(log10(scale)); /* the powers of ten of the first and last digits */
  int last = (int)fmax(floor(log10(error)), first - max_digits + 1);
  double rounded = round(value / pow(10, last)) * pow(10, last);
  /* A large number needs no exponent if all its digits are known. */
  if (first >= -3 && (first < 7 || (first < 15 && last <= 0)))
    return print(rounded, MAX(-last, 0), 'f');
  if (rounded == 0)
    return print(0, 0, 'f');
  return print(rounded, MAX((int)floor(log10(fabs(rounded))) - last, 0), 'e');
}

PcNumeral pc_numeral_error(double error) {
  if (error == 0 || !isfinite(error))
    return print(error, 0, 'f');
  double place = pow(10, floor(log10(error)));
  return print(ceil(error / place - 1e-9) * place, 0, 'e');
}

PcNumeral pc_numeral_typeset(PcNumeral numeral) {
  g_autoptr(GString) text = g_string_new(numeral.text);
  g_string_replace(text, "-", "−", 0);
  g_strlcpy(numeral.text, text->str, sizeof numeral.text);
  return numeral;
}

PcNumeral pc_numeral_for_caption(double value, PcUnit unit) {
  return pc_numeral_typeset(pc_numeral_in(value, unit, 4));
}

double pc_round_to_scale(double value, double scale) {
  return g_ascii_strtod(pc_numeral_measured(value, 0, scale, 3).text, NULL);
}

double pc_round_to_step(double value, double step) {
  return g_ascii_strtod(pc_numeral_rounded(round(value / step) * step, 14).text, NULL);
}

double pc_round_step(double rough) {
  double power = pow(10, floor(log10(rough)));
  double digit = rough / power;
  return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

PcNumeral pc_numeral_metres(double metres) {
  static const PcUnit STEPS[] = {{"km", 1e3}, {"m", 1}, {"cm", 1e-2}, {"mm", 1e-3}};
  size_t i = 0;
  while (i + 1 < G_N_ELEMENTS(STEPS) && metres < STEPS[i].size)
    i++;
  const double value = metres / STEPS[i].size;
  PcNumeral numeral;
  g_ascii_formatd(numeral.text, sizeof numeral.text, value < 9.95 ? "%.1f" : "%.0f", value);
  g_strlcat(numeral.text, "\u00A0", sizeof numeral.text);
  g_strlcat(numeral.text, STEPS[i].name, sizeof numeral.text);
  return numeral;
}
