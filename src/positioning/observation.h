/* A reading turned back into the event of its emission, and the light's way from there. */
#pragma once

#include "positioning/far-pulsar.h"

#include <gio/gio.h>

typedef struct {
  PcEvent emission;
  PcVec3 velocity;
  double reading_rate;   /* d(reading)/dt at the emission */
  double standard_error; /* of the reading; 0 if it is not known */
  PcFarPulsar far;       /* in the solar system */
} PcObservation;

/* Finds the emission, at which rate τ + offset = reading. Returns false if the line ends before its
 * clock shows this reading. */
bool pc_observation_from_reading(PcWorldLine *line, PcGauge gauge, double reading,
                                 double standard_error, PcObservation *observation);

/* A far pulsar's wavefront stands in for its emission, from when it was `range` from the
 * barycentre. That should be more than the receiver is. */
PcObservation pc_observation_from_afar(PcFarPulsar pulsar, PcGauge gauge, double reading,
                                       double standard_error, double range);

/* The fastest light from an emission to a place. */
typedef struct {
  double travel;    /* in t */
  PcVec3 gradient;  /* of that, with the place */
  PcVec3 direction; /* see pc_world_line_new_ray() */
  double doppler;   /* d(reading)/dt at the place */
} PcPath;

typedef enum {
  PC_MODEL_ROUGH, /* a closed form: exact in flat spacetime, and to first order in M/r by a hole */
  PC_MODEL_ROUGH_RAYS, /* good to about 1e-6, for a fifth of the work */
  PC_MODEL_RAYS,
} PcPathModel;

/* Whether the closed form is exact to rounding, so that no ray is needed: in flat spacetime, and by
 * a body as weak as the Earth. */
bool pc_paths_have_closed_form(const PcMetric *metric);

/* The relative error with which a model's paths are computed. */
double pc_path_model_get_precision(const PcMetric *metric, PcPathModel model);

/* Fills one path for each observation. Returns false if some light cannot get to the place. With
 * `hints`, the paths to a place nearby, rays are much quicker, but follow the same ways round the
 * hole even if others have become faster. */
bool pc_paths_find(const PcMetric *metric, PcPathModel model, const PcObservation *observations,
                   int count, PcVec3 place, const PcPath *hints, PcPath *paths);
