#include "fuzz.h"

#include "lesson/lesson.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autofree char *text = fuzz_dup_text(data, size);
  g_autoptr(GError) error = NULL;
  g_autoptr(PcLesson) lesson = text != NULL ? pc_lesson_parse(text, "absent/fuzz", &error) : NULL;
  g_assert_true(text == NULL || (lesson == NULL) == (error != NULL));
  return 0;
}
