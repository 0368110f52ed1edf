#include "spacetime/hole.h"

double pc_hole_radius_at(const PcHole *hole, PcVec3 position) {
  PcVec3 x = pc_vec3_sub(position, hole->centre);
  double a = hole->spin * hole->mass;
  if (a == 0)
    return pc_vec3_length(x);
  double half = (pc_vec3_dot(x, x) - a * a) / 2;
  return sqrt(half + sqrt(half * half + a * a * x.z * x.z));
}

double pc_hole_horizon(const PcHole *hole) {
  return pc_hole_ergosurface(hole, 1);
}

double pc_hole_gap(const PcHole *hole, PcVec3 position) {
  return pc_hole_radius_at(hole, position) - pc_hole_horizon(hole);
}

double pc_hole_core(const PcHole *hole) {
  return fmax(2 * hole->mass - pc_hole_horizon(hole), 1e-3 * hole->mass);
}

double pc_hole_ergosurface(const PcHole *hole, double cos_theta) {
  double projected = hole->spin * cos_theta;
  return hole->mass * (1 + sqrt(1 - projected * projected));
}

double pc_hole_surface_gravity(const PcHole *hole) {
  double horizon = pc_hole_horizon(hole);
  return (horizon - hole->mass) / (2 * hole->mass * horizon);
}

PcVec3 pc_hole_point(const PcHole *hole, double radius, PcVec3 direction) {
  double across = hypot(radius, hole->spin * hole->mass);
  return pc_vec3_add(hole->centre,
                     pc_vec3(across * direction.x, across * direction.y, radius * direction.z));
}
