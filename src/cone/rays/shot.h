/* Aiming one light ray from the event at a world line, by Newton's method. */
#pragma once

#include "cone/crossing.h"
#include "cone/rays/sky.h"

/* A way for light to get from a world line to the event. */
typedef struct {
  PcVec3 direction; /* on the sky */
  double lookback;
  double sweep, closest; /* see pc_sky_sweep() */
  PcCrossing crossing;
  PcVec3 source_gradient; /* of σ, with the place of emission */
  double source_energy; /* −p_t there, to compare with pc_metric_point_ray_energy() at the event */
  bool is_ring;         /* on a caustic; the direction is that of one point of the ring */
} PcImage;

/* The largest miss of a rough hit, as a fraction of σ or, if less, of the distance from the hole.
 * It is a hundred times what is aimed for, since Newton's method converges slowly on a caustic. */
static const double PC_ROUGH_MISS = 1e-4;

/* Solves for the direction n and the look-back time σ at which a ray meets the line X(t),
 *
 *   x_ray(n, σ) − X(t_event − σ) = 0,
 *
 * by Newton's method from the image's own n and σ, and then fills in the rest of it. Lengths and
 * times are in seconds. It finds an image near the guess, which need not be the first. A rough hit
 * is usually good to about 1e-5, and has no crossing yet. Returns false if it finds no hit, or if
 * this thread's current GCancellable is cancelled. See docs/method.md, "The method of rays". */
bool pc_shot_aim(const PcSky *sky, PcWorldLine *line, bool rough, PcImage *image);

/* A rough hit with a miss below this goal, as a fraction like PC_ROUGH_MISS. Its σ is corrected for
 * the miss, and so is better than that. */
bool pc_shot_aim_within(const PcSky *sky, PcWorldLine *line, double goal, PcImage *image);

/* The goal of pc_shot_aim()'s own rough hits. */
static const double PC_ROUGH_GOAL = 1e-6;

/* About the least height above the horizon from which an image is sure to be found, in units of
 * M. It is empirical: if it is less, no guess leads to such a place, and if it is more, pulsars
 * that could be hit are treated as frozen on the horizon. */
static const double PC_MIN_RAY_GAP = 2e-3;

/* pc_shot_aim(), but it refuses a hit on the part of a line that has frozen on the horizon. Every
 * captured ray meets the line there, to within rounding, so such a hit is no image. */
bool pc_shot_aim_at_image(const PcSky *sky, PcWorldLine *line, bool rough, PcImage *image);

/* z, where 1 + z is the light's frequency for its source over that for a receiver at the event with
 * this velocity. It is NaN unless the image was found by a ray and the receiver is slower than
 * light. */
double pc_image_find_redshift(const PcSky *sky, const PcImage *image, PcVec3 velocity);
