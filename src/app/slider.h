/* A slider for one number, whose range follows the value. */
#pragma once

#include <gtk/gtk.h>

/* Every change is begun and ended, whether by the pointer, a key or the wheel. */
typedef struct {
  void (*begin)(void *data);
  void (*set)(void *data, double value);
  void (*end)(void *data);
} PcSliderActions;

/* It runs from −limit to limit. With a limit of 0, it runs from 0 to a round number well above the
 * value. */
GtkWidget *pc_slider_new(const char *name, const char *label, double limit,
                         const PcSliderActions *actions, void *data);

void pc_slider_show(GtkWidget *slider, double value);

/* Makes it one for the whole numbers from 1 to `count`. */
void pc_slider_show_count(GtkWidget *slider, int value, int count);
