#include "scene/scene.h"

static void pulsar_clear(void *pulsar) {
  g_free(((PcPulsar *)pulsar)->name);
}

static GArray *pulsars_new(void) {
  GArray *pulsars = g_array_new(FALSE, FALSE, sizeof(PcPulsar));
  g_array_set_clear_func(pulsars, pulsar_clear);
  return pulsars;
}

PcScene *pc_scene_new(void) {
  PcScene scene = {.version = PC_SCENE_VERSION,
                   .title = g_strdup(""),
                   .notes = g_strdup(""),
                   .receiver_motion = PC_MOTION_HELD,
                   .settings = {.quality = PC_QUALITY_NORMAL},
                   .pulsars = pulsars_new()};
  return g_memdup2(&scene, sizeof scene);
}

PcScene *pc_scene_copy(const PcScene *scene) {
  PcScene *copy = g_memdup2(scene, sizeof *scene);
  copy->title = g_strdup(scene->title);
  copy->notes = g_strdup(scene->notes);
  copy->source = scene->source != NULL ? g_ref_string_acquire(scene->source) : NULL;
  copy->pulsars = g_array_append_vals(pulsars_new(), scene->pulsars->data, scene->pulsars->len);
  for (int i = 0; i < pc_scene_count_pulsars(copy); i++)
    pc_scene_get_pulsar(copy, i)->name = g_strdup(pc_scene_get_pulsar(scene, i)->name);
  return copy;
}

void pc_scene_free(PcScene *scene) {
  g_free(scene->title);
  g_free(scene->notes);
  g_clear_pointer(&scene->source, g_ref_string_release);
  g_array_unref(scene->pulsars);
  g_free(scene);
}

int pc_scene_find_pulsar(const PcScene *scene, const char *name) {
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    if (g_str_equal(pc_scene_get_pulsar(scene, i)->name, name))
      return i;
  return -1;
}

static char *dup_unused_name(const PcScene *scene) {
  for (int number = 1;; number++) {
    g_autofree char *name = g_strdup_printf("%d", number);
    if (pc_scene_find_pulsar(scene, name) < 0)
      return g_steal_pointer(&name);
  }
}

static int rarest_colour(const PcScene *scene) {
  int uses[PC_PULSAR_COLOURS] = {0};
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    uses[pc_scene_get_pulsar(scene, i)->colour]++;
  int rarest = 0;
  for (int colour = 1; colour < PC_PULSAR_COLOURS; colour++)
    if (uses[colour] < uses[rarest])
      rarest = colour;
  return rarest;
}

PcPulsar *pc_scene_add_pulsar(PcScene *scene, const char *name) {
  PcPulsar pulsar = {.name = name != NULL ? g_strdup(name) : dup_unused_name(scene),
                     .motion = PC_MOTION_FREE,
                     .rate = 1,
                     .enabled = true,
                     .colour = rarest_colour(scene)};
  g_array_append_val(scene->pulsars, pulsar);
  return pc_scene_get_pulsar(scene, pc_scene_count_pulsars(scene) - 1);
}

void pc_scene_remove_pulsar(PcScene *scene, int index) {
  g_array_remove_index(scene->pulsars, index);
}

PcMetric pc_scene_get_metric(const PcScene *scene) {
  if (scene->spacetime == PC_SPACETIME_MINKOWSKI)
    return pc_metric_minkowski();
  PcHole hole = scene->hole;
  if (scene->spacetime == PC_SPACETIME_SCHWARZSCHILD)
    hole.spin = 0;
  return pc_metric_kerr_schild(hole);
}

PcWorldLine *pc_scene_new_line(const PcScene *scene, int pulsar) {
  const PcMetric metric = pc_scene_get_metric(scene);
  const PcPulsar *source = pc_scene_get_pulsar(scene, pulsar);
  return pc_world_line_new(&metric, source->position, source->velocity, source->motion);
}

long pc_scene_measure_names(const PcScene *scene) {
  long longest = 0;
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    longest = MAX(longest, g_utf8_strlen(pc_scene_get_pulsar(scene, i)->name, -1));
  return longest;
}

double pc_scene_get_extent(const PcScene *scene) {
  double extent = 0;
  for (int i = 0; i < pc_scene_count_pulsars(scene); i++)
    extent = fmax(extent,
                  pc_vec3_distance(pc_scene_get_pulsar(scene, i)->position, scene->event.position));
  if (extent == 0 && scene->spacetime != PC_SPACETIME_MINKOWSKI)
    extent =
        fmax(pc_vec3_distance(scene->hole.centre, scene->event.position) / 2, scene->hole.mass);
  return extent > 0 ? extent : 1;
}
