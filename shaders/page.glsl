// Put before every shader, after the version line. It must be both GLSL 330 and GLSL 300 es.
precision highp float;

uniform vec4 page_to_clip; // a scale and a shift
uniform float pixel;       // the size of a device pixel on the page

vec4 clip_position(vec3 spot) {
  return vec4(spot.xy * page_to_clip.xy + page_to_clip.zw, spot.z, 1.0);
}

// How much of a pixel a shape covers, from the signed distance to its edge.
float coverage(float distance_outside) {
  return clamp(0.5 - distance_outside / pixel, 0.0, 1.0);
}
