/* What the user has set up, as a plain value. */
#pragma once

#include "cone/settings.h"
#include "positioning/far-pulsar.h"
#include "scene/recording.h"
#include "spacetime/spacetime.h"

enum {
  PC_SCENE_VERSION = 1,
  PC_MAX_PULSARS = 1000,
  PC_PULSAR_COLOURS = 8,
  PC_MAX_PROPER_MOTION = 100000 /* ten times that of any known star */
};

/* How values are shown; see display.h. */
typedef enum {
  PC_UNITS_NATURAL,
  PC_UNITS_EARTH,
  PC_UNITS_STELLAR,
  PC_UNITS_SOLAR,
} PcUnits;

typedef struct {
  char *name;
  PcVec3 position, velocity; /* at t = 0 */
  PcMotion motion;
  double ascension, declination; /* of a far pulsar; see angle.h */
  double distance;               /* likewise; 0 if it is not known */
  /* Likewise: east and north, in milliarcseconds a year, from its place at this date. */
  double proper_motion[2], position_epoch;
  double rate, offset; /* the reading is rate τ + offset */
  double period;       /* 0 when there is none */
  bool enabled;
  int colour;      /* its place in the palette, which it keeps while others come and go */
  int source_line; /* of its group in the scene's source; 0 if it has none */
} PcPulsar;

typedef struct {
  int version;
  char *title, *notes;
  PcUnits units;
  PcSpacetime spacetime;
  PcEvent event;
  PcVec3 receiver_velocity;
  PcMotion receiver_motion;
  double span; /* of the track that a picture shows; 0 leaves it to the picture */
  PcSettings settings;
  bool polish;     /* a ray may finish a grid's readings */
  GArray *pulsars; /* of PcPulsar */
  /* With a recording, the spacetime, the event and the pulsars follow from it; see replay.h. */
  PcRecording *recording; /* or NULL */
  int epoch;              /* the one that is shown, from 1 */
  PcReceiverOptions receiver;
  GRefString *source; /* the text that it was read from, whose comments saving keeps; or NULL */
  GRefString *view;   /* for a scene from a picture, how that showed it; otherwise NULL */
} PcScene;

/* Flat spacetime with the event at its origin, and no pulsars. */
PcScene *pc_scene_new(void);
PcScene *pc_scene_copy(const PcScene *scene);
void pc_scene_free(PcScene *scene);

/* Whether they have the same pulsars, and the same value for every key. */
bool pc_scenes_equal(const PcScene *a, const PcScene *b);

static inline int pc_scene_count_pulsars(const PcScene *scene) {
  return (int)scene->pulsars->len;
}

static inline PcPulsar *pc_scene_get_pulsar(const PcScene *scene, int index) {
  g_assert((guint)index < scene->pulsars->len);
  return &g_array_index(scene->pulsars, PcPulsar, index);
}

/* The index of the pulsar with this name, or −1. */
int pc_scene_find_pulsar(const PcScene *scene, const char *name);

/* Appends a free pulsar at rest at the origin. A NULL name takes the first unused number. */
PcPulsar *pc_scene_add_pulsar(PcScene *scene, const char *name);
void pc_scene_remove_pulsar(PcScene *scene, int index);

PcMetric *pc_scene_new_metric(const PcScene *scene);

/* Whether its pulsars are given by their directions, and read in closed form. */
static inline bool pc_scene_has_far_pulsars(const PcScene *scene) {
  return pc_spacetime_has_far_pulsars(&scene->spacetime);
}

/* Whether the ground or the Earth carries the receiver, and so sets its velocity. */
static inline bool pc_scene_has_carried_receiver(const PcScene *scene) {
  return scene->receiver_motion == PC_MOTION_GROUND || scene->receiver_motion == PC_MOTION_EARTH;
}

/* Sets what follows from the receiver's motion: the ground's velocity, or the Earth's place too. A
 * receiver that would be held at rest inside a horizon falls freely. */
void pc_scene_settle(PcScene *scene);

PcFarPulsar pc_scene_get_far(const PcScene *scene, const PcPulsar *pulsar);

/* A pulsar's world line. A far one has none, and gets a marker at the origin. */
PcWorldLine *pc_scene_new_line(const PcScene *scene, int pulsar);

/* The characters in the longest name of a pulsar. */
long pc_scene_measure_names(const PcScene *scene);

/* The distance from the event to the farthest pulsar at t = 0; a fair length where there is none.
 */
double pc_scene_get_extent(const PcScene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcScene, pc_scene_free)
