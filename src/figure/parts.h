/* The parts of a picture, each in its own file. */
#pragma once

#include "figure/easel.h"

void pc_draw_axes(PcEasel *easel);
void pc_draw_solids(PcEasel *easel);
void pc_draw_table_box(PcEasel *easel, const PcMetricTable *table);
void pc_draw_solar_system(PcEasel *easel);
void pc_draw_pulsars(PcEasel *easel);
void pc_draw_event(PcEasel *easel);
void pc_draw_ghost(PcEasel *easel);
void pc_draw_ellipsoid(PcEasel *easel);
void pc_draw_sky(PcEasel *easel);
void pc_draw_map(PcEasel *easel);
void pc_draw_journey(PcEasel *easel);
void pc_draw_heading(PcEasel *easel, bool shows_bent_light);

/* The marks of the event and the Sun, anywhere on the page. */
void pc_draw_sun(PcEasel *easel, PcSpot spot);
void pc_draw_star(PcEasel *easel, PcSpot spot, int owner);

/* The places round the horizon's section by the view's slice, as an array of PcVec3; empty if the
 * slice misses it. */
GArray *pc_hole_section_new(const PcEasel *easel, const PcHole *solid);

/* The same, round the Kepler orbit that has this position and velocity; empty unless it is fairly
 * round. */
GArray *pc_ellipse_new(const PcEasel *easel, const PcHole *centre, PcVec3 position,
                       PcVec3 velocity);
GArray *pc_earth_orbit_new(const PcEasel *easel);

/* 1, 2 or 5 times a power of ten: the least of them that is at least `rough`. */
double pc_round_step(double rough);

/* Whether a position lies too far from the view's slice to be drawn as part of it. */
bool pc_is_off_slice(const PcEasel *easel, PcVec3 position);
