layout(location = 0) in vec3 spot;
layout(location = 1) in vec4 corner_colour;
out vec4 colour;

void main() {
  colour = corner_colour;
  gl_Position = clip_position(spot);
}
