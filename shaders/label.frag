in vec2 local; // in the texture, whose red is the letters and whose green is their halo
flat in vec4 colour;
flat in vec4 second_colour; // of the halo
uniform sampler2D lettering;
out vec4 result;

void main() {
  vec2 cover = texture(lettering, local).rg;
  float alpha = cover.r + (1.0 - cover.r) * cover.g * second_colour.a;
  result = vec4(mix(second_colour.rgb, colour.rgb, cover.r / max(alpha, 1e-4)), alpha);
}
