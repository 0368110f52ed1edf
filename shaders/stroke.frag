in vec2 local;       // along the stroke from its start, and across it from its middle
flat in vec4 shape;  // length, half width, dash phase (negative if solid), dash period
flat in vec4 colour;
uniform float least_alpha;
out vec4 result;

void main() {
  float beyond = max(max(-local.x, local.x - shape.x), 0.0);
  if (shape.z >= 0.0) {
    float from_middle = abs(mod(local.x + shape.z, shape.w) - 0.5 * shape.w);
    beyond = max(beyond, from_middle - 0.2 * shape.w);
  }
  result = vec4(colour.rgb, colour.a * coverage(length(vec2(beyond, local.y)) - shape.y));
  if (result.a < least_alpha)
    discard;
}
