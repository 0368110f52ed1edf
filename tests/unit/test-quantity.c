#include "support.h"

#include "base/quantity.h"

static void vectors_are_read_however_they_are_written(void) {
  static const char *const FORMS[] = {"1.5 -2 3",         "1.5, -2, 3", "(1.5, −2, 3)",
                                      "1.5,-2,3",         "1,5; -2; 3", "15e-1\t-2.  +3 s",
                                      "1500 -2000 3000ms"};
  for (size_t i = 0; i < G_N_ELEMENTS(FORMS); i++) {
    PcVec3 vector;
    g_assert_true(pc_quantity_parse(FORMS[i], PC_DIMENSION_TIME, 3, vector.at, NULL));
    assert_close(pc_vec3_distance(vector, pc_vec3(1.5, -2, 3)), 0, 1e-15);
  }
}

static void units_become_seconds(void) {
  static const struct {
    const char *text;
    PcDimension dimension;
    double value, tolerance;
  } CASES[] = {
      {"1 Msun", PC_DIMENSION_TIME, 4.925490947e-6, 1e-15},
      {"1 au", PC_DIMENSION_TIME, 499.004783836, 1e-9},
      {"299792.458 km", PC_DIMENSION_TIME, 1, 1e-15},
      {"12 h", PC_DIMENSION_TIME, 43200, 0},
      {"1 kpc", PC_DIMENSION_TIME, 1.0292712505e11, 10},
      {"29979.2458 km/s", PC_DIMENSION_SPEED, 0.1, 1e-16},
  };
  for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
    double value = NAN;
    g_assert_true(pc_quantity_parse(CASES[i].text, CASES[i].dimension, 1, &value, NULL));
    assert_close(value, CASES[i].value, CASES[i].tolerance);
  }
}

static void doubtful_numbers_are_refused(void) {
  static const char *const TEXTS[] = {"",     "nan",   "-inf", "1e999",  "1e31", "1,000", "1 2",
                                      "0x10", "1.2.3", "3 M",  "1 km/s", "1e",   "(0.5)"};
  for (size_t i = 0; i < G_N_ELEMENTS(TEXTS); i++) {
    double value = 0;
    g_assert_false(pc_quantity_parse(TEXTS[i], PC_DIMENSION_TIME, 1, &value, NULL));
  }
}

static void numerals_show_only_the_digits_that_count(void) {
  g_assert_cmpstr(pc_numeral_exact(0.1).text, ==, "0.1");
  g_assert_cmpstr(pc_numeral_exact(0.1 + 0.2).text, ==, "0.30000000000000004");
  g_assert_cmpstr(pc_numeral_measured(-1.4263181, 3e-4, 2, 10).text, ==, "-1.4263");
  g_assert_cmpstr(pc_numeral_measured(-1e-9, 3e-4, 2, 10).text, ==, "0.0000");
  g_assert_cmpstr(pc_numeral_measured(1.23456e-7, 0, 2e-7, 3).text, ==, "1.23e-7");
  g_assert_cmpstr(pc_numeral_measured(15810733.84, 0.1, 0, 12).text, ==, "15810733.8");
  g_assert_cmpstr(pc_numeral_measured(15810733.84, 1e5, 0, 12).text, ==, "1.58e7");
  g_assert_cmpstr(pc_numeral_error(2.1e-7).text, ==, "3e-7");
  g_assert_cmpstr(pc_numeral_measured(-1.4263181, INFINITY, 2, 10).text, ==, "-1");
  g_assert_cmpstr(pc_numeral_error(INFINITY).text, ==, "inf");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  add_case(vectors_are_read_however_they_are_written);
  add_case(units_become_seconds);
  add_case(doubtful_numbers_are_refused);
  add_case(numerals_show_only_the_digits_that_count);
  return g_test_run();
}
