/* The card that leads through a lesson, and notices when a step's task is done. */
#pragma once

#include "app/window.h"
#include "lesson/lesson.h"

#define PC_TYPE_LESSON_PANEL (pc_lesson_panel_get_type())
G_DECLARE_FINAL_TYPE(PcLessonPanel, pc_lesson_panel, PC, LESSON_PANEL, GtkBox)

void pc_lesson_panel_bind(PcLessonPanel *self, PcWindow *window);

/* Takes the lesson, and shows its first step. NULL ends any lesson. */
void pc_lesson_panel_begin(PcLessonPanel *self, PcLesson *lesson);

/* By −1 or 1. Going on from the last step ends the lesson. */
void pc_lesson_panel_turn(PcLessonPanel *self, int direction);
