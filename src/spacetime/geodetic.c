#include "spacetime/geodetic.h"

#include <erfa.h>

PcGeodetic pc_geodetic_from(PcVec3 earth_fixed) {
  PcGeodetic place;
  eraGc2gde(PC_EARTH_RADIUS * PC_LIGHT_SPEED, PC_EARTH_FLATTENING, earth_fixed.at, &place.longitude,
            &place.latitude, &place.height);
  return place;
}

PcVec3 pc_turn_about_z(PcVec3 vector, double angle) {
  return pc_vec3(vector.x * cos(angle) - vector.y * sin(angle),
                 vector.x * sin(angle) + vector.y * cos(angle), vector.z);
}

PcVec3 pc_geodetic_to_local(PcGeodetic place, PcVec3 vector) {
  const PcVec3 turned = pc_turn_about_z(vector, -place.longitude);
  return pc_vec3(turned.y, turned.z * cos(place.latitude) - turned.x * sin(place.latitude),
                 turned.z * sin(place.latitude) + turned.x * cos(place.latitude));
}

PcVec3 pc_geodetic_from_local(PcGeodetic place, PcVec3 local) {
  return pc_turn_about_z(pc_vec3(local.z * cos(place.latitude) - local.y * sin(place.latitude),
                                 local.x,
                                 local.z * sin(place.latitude) + local.y * cos(place.latitude)),
                         place.longitude);
}

static PcEvent shift(PcEvent event, double mass) {
  const double radius = pc_vec3_length(event.position);
  return (PcEvent){event.t + 2 * mass * log(radius / PC_EARTH_RADIUS),
                   pc_vec3_scale(event.position, 1 + mass / radius)};
}

PcEvent pc_event_from_isotropic(PcEvent event) {
  return shift(event, PC_EARTH_MASS);
}

PcEvent pc_event_to_isotropic(PcEvent event) {
  return shift(event, -PC_EARTH_MASS);
}

PcEvent pc_earth_fixed_to_event(double t, PcVec3 place) {
  return pc_event_from_isotropic((PcEvent){
      t, pc_vec3_scale(pc_turn_about_z(place, PC_EARTH_ROTATION * t), 1 / PC_LIGHT_SPEED)});
}
