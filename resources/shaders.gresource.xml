<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/pastcone/Pastcone">
    <file>shaders/field.frag</file>
    <file>shaders/label.frag</file>
    <file>shaders/mark.frag</file>
    <file>shaders/page.glsl</file>
    <file>shaders/quad.vert</file>
    <file>shaders/stroke.frag</file>
    <file>shaders/surface.frag</file>
    <file>shaders/surface.vert</file>
  </gresource>
</gresources>
