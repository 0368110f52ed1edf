in vec2 local; // in the texture
uniform sampler2D colours;
out vec4 result;

void main() {
  result = texture(colours, local);
}
