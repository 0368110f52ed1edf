in vec2 local;      // from the middle
flat in vec4 shape; // a PcShape, radius, outline width
flat in vec4 colour;
flat in vec4 second_colour; // of the outline
uniform float least_alpha;
out vec4 result;

// Folds the plane into one half of one of five points, and measures from that half's edge.
float outside_star(float radius) {
  const float sector = 0.6283185;
  float angle = abs(mod(atan(local.x, 1e-6 - local.y) + sector, 2.0 * sector) - sector);
  vec2 from_tip = length(local) * vec2(sin(angle), cos(angle)) - vec2(0.0, radius);
  vec2 edge = 0.46 * radius * vec2(sin(sector), cos(sector)) - vec2(0.0, radius);
  float along = clamp(dot(from_tip, edge) / dot(edge, edge), 0.0, 1.0);
  return length(from_tip - along * edge) * sign(edge.x * from_tip.y - edge.y * from_tip.x);
}

void main() {
  if (shape.x > 1.5) {
    float nearness = max(1.0 - length(local) / shape.y, 0.0);
    result = vec4(colour.rgb, colour.a * nearness * nearness);
  } else {
    float outside = shape.x > 0.5 ? outside_star(shape.y) : length(local) - shape.y;
    result = mix(second_colour, colour, coverage(outside + shape.z));
    result.a *= coverage(outside);
  }
  if (result.a < least_alpha)
    discard;
}
