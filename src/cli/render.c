#include "cli/command.h"

#include "render/bitmap.h"
#include "render/headless.h"
#include "scene/quantity.h"

typedef struct {
  char *output, *view, *slice, *camera, *size, *time, *theme, *noise, *seed;
  gboolean no_rays, second_images;
} Words;

typedef struct {
  PcView view;
  int width, height;
} Request;

static void words_clear(Words *words) {
  char *all[] = {words->output, words->view,  words->slice, words->camera, words->size,
                 words->time,   words->theme, words->noise, words->seed};
  for (size_t i = 0; i < G_N_ELEMENTS(all); i++)
    g_free(all[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Words, words_clear)

static bool parse_view(const Words *words, PcView *view, GError **error) {
  static const char *const THEME_NAMES[] = {"light", "dark", NULL};
  int kind = PC_VIEW_SPACETIME;
  int slice = PC_SLICE_XY;
  int preset = PC_PRESET_OBLIQUE;
  int dark = false;
  if (!pc_command_parse_choice("view", words->view, PC_VIEW_NAMES, &kind, error) ||
      !pc_command_parse_choice("slice", words->slice, PC_SLICE_NAMES, &slice, error) ||
      !pc_command_parse_choice("camera", words->camera, PC_PRESET_NAMES, &preset, error) ||
      !pc_command_parse_choice("theme", words->theme, THEME_NAMES, &dark, error))
    return false;
  *view = (PcView){kind,
                   slice,
                   pc_camera_from_preset(preset),
                   .cursor = INFINITY,
                   .rays = !words->no_rays,
                   .dark = dark,
                   .titled = true,
                   .highlighted = PC_PICK_NOTHING};
  return true;
}

static bool parse_request(const Words *words, const PcScene *scene, Request *request,
                          GError **error) {
  if (words->output == NULL)
    return PC_REFUSE(error, "name the picture with -o FILE.png");
  if (!g_regex_match_simple("\\.png$", words->output, G_REGEX_CASELESS | G_REGEX_RAW, 0))
    return PC_REFUSE(error, "-o: the extension picks the format, and must be .png");
  if (!parse_view(words, &request->view, error))
    return false;
  if (words->size != NULL &&
      !pc_bitmap_parse_size(words->size, &request->width, &request->height, error)) {
    g_prefix_error(error, "--size: ");
    return false;
  }
  double time = -INFINITY;
  if (words->time != NULL && !pc_quantity_parse(words->time, PC_DIMENSION_TIME, 1, &time, error)) {
    g_prefix_error(error, "--time: ");
    return false;
  }
  if (time > scene->event.t)
    return PC_REFUSE(error, "--time: the cone lies in the event's past, at or before t = %s",
                     pc_numeral_exact(scene->event.t).text);
  if (words->noise != NULL &&
      !pc_quantity_parse(words->noise, PC_DIMENSION_TIME, 1, &request->view.noise, error)) {
    g_prefix_error(error, "--noise: ");
    return false;
  }
  guint64 seed = 1;
  if (request->view.noise < 0)
    return PC_REFUSE(error, "--noise: a standard deviation cannot be negative");
  if (words->seed != NULL &&
      !g_ascii_string_to_unsigned(words->seed, 10, 0, G_MAXUINT32, &seed, NULL))
    return PC_REFUSE(error, "--seed: expected a whole number from 0 to %u", G_MAXUINT32);
  request->view.seed = (guint32)seed;
  request->view.cursor = scene->event.t - time;
  return true;
}

static bool draw(const PcScene *scene, Request *request, const Words *words, GError **error) {
  g_autoptr(PcHeadless) context = pc_headless_new(PC_API_ANY, error);
  g_autoptr(PcRenderer) renderer = context != NULL ? pc_renderer_new(error) : NULL;
  if (renderer == NULL)
    return false;
  PcSolveOptions options = {PC_DETAIL_FULL, .assess = PC_ASSESS_FULLY,
                            .shadow = request->view.kind == PC_VIEW_SKY};
  options.images =
      words->second_images ? 2 : options.shadow || pc_scene_count_pulsars(scene) <= PC_MOST_CHECKED;
  if (isfinite(request->view.cursor))
    options.least_depth = request->view.cursor;
  g_autoptr(PcSolution) solution = pc_command_solve(scene, options);
  request->view.frame = pc_view_fit_frame(&request->view, solution);
  g_autoptr(cairo_surface_t) bitmap =
      pc_bitmap_new(renderer, solution, &request->view, request->width, request->height, error);
  return bitmap != NULL && pc_bitmap_save(bitmap, words->output, error);
}

static bool run(GStrv *arguments, GError **error) {
  g_auto(Words) words = {0};
  const GOptionEntry options[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &words.output, "The picture to write", "FILE.png"},
      {"view", 0, 0, G_OPTION_ARG_STRING, &words.view, "What to show (spacetime)",
       "spacetime|space|sky|map|track"},
      {"slice", 0, 0, G_OPTION_ARG_STRING, &words.slice,
       "The plane of the spacetime, map and track views (xy)", "xy|xz|yz"},
      {"camera", 0, 0, G_OPTION_ARG_STRING, &words.camera, "Where to look from (oblique)",
       "oblique|front|side|top|close"},
      {"size", 0, 0, G_OPTION_ARG_STRING, &words.size, "In pixels (1600x1000)", "WxH"},
      {"time", 0, 0, G_OPTION_ARG_STRING, &words.time,
       "The time of the front (just before the earliest emission)", "T"},
      {"theme", 0, 0, G_OPTION_ARG_STRING, &words.theme, "The colours (light)", "light|dark"},
      {"noise", 0, 0, G_OPTION_ARG_STRING, &words.noise,
       "Timing noise, for the error ellipsoid and the track", "SIGMA"},
      {"seed", 0, 0, G_OPTION_ARG_STRING, &words.seed, "Of the track's noise (1)", "N"},
      {"no-rays", 0, 0, G_OPTION_ARG_NONE, &words.no_rays, "Leave out the rays from the pulsars"},
      {"second-images", 0, 0, G_OPTION_ARG_NONE, &words.second_images,
       "Show the second images of lensed pulsars"},
      {0},
  };
  Request request = {.width = 1600, .height = 1000};
  g_autoptr(PcScene) scene =
      pc_command_load_scene(&PC_COMMAND_RENDER, options, NULL, arguments, error);
  return scene != NULL && parse_request(&words, scene, &request, error) &&
         draw(scene, &request, &words, error);
}

const PcCommand PC_COMMAND_RENDER = {"render", "Draw the cone, with no display", run};
