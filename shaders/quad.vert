// Strokes, marks and labels are all quads, whose fragment shaders give these fields their meanings.
layout(location = 0) in vec3 spot;
layout(location = 1) in vec2 corner_local;
layout(location = 2) in vec4 quad_shape;
layout(location = 3) in vec4 quad_colour;
layout(location = 4) in vec4 quad_second_colour;
uniform float lift; // toward the viewer
out vec2 local;
flat out vec4 shape;
flat out vec4 colour;
flat out vec4 second_colour;

void main() {
  local = corner_local;
  shape = quad_shape;
  colour = quad_colour;
  second_colour = quad_second_colour;
  gl_Position = clip_position(spot - vec3(0.0, 0.0, lift));
}
