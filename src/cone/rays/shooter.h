/* A pulsar's images, by null geodesics alone: see docs/method.md, "The method of rays". This shares
 * nothing with the grids but the metric and the world lines, so each checks the other. One thread
 * at a time may use it. */
#pragma once

#include "cone/rays/shot.h"

typedef struct PcShooter PcShooter;

PcShooter *pc_shooter_new(const PcMetric *metric, PcEvent event);
void pc_shooter_free(PcShooter *shooter);

const PcSky *pc_shooter_get_sky(const PcShooter *shooter);

/* The latest emission that reaches the event. If there is none, the crossing's outcome says why. */
PcImage pc_shooter_find_first(PcShooter *shooter, PcWorldLine *line);

/* The same, whether or not its light passes through the body or leaves the metric's domain. */
PcImage pc_shooter_find_unhindered(PcShooter *shooter, PcWorldLine *line);

/* A rough image from one initial guess, with a look-back time of 0 if there is none. Returns
 * whether it is surely the first. */
bool pc_shooter_find_rough(PcShooter *shooter, PcWorldLine *line, PcImage *image);

/* Roughly, the image that lies nearest to this guess. Returns false if it finds none. */
bool pc_shooter_follow(PcShooter *shooter, PcWorldLine *line, PcImage *image);

/* Whether a first image goes about a quarter of the way round the focus, or more. */
bool pc_shooter_is_lensed(const PcShooter *shooter, const PcImage *first);

/* Fills an empty array of PcImage with up to `count` images that left before the first, the latest
 * emission first. None passes through the body. It marks the first too, if that is a ring. Returns
 * false if there may be more, which the search could not reach. */
bool pc_shooter_find_later(PcShooter *shooter, PcWorldLine *line, PcImage *first, int count,
                           GArray *images);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PcShooter, pc_shooter_free)
