<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.pastcone.Pastcone</id>
  <name>Pastcone</name>
  <summary>Relativistic positioning, made visible</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Pastcone draws the past light cone of an event, and finds where the world lines of pulsars cross
      it. The pulsars' proper times there are the event's emission coordinates. Drag anything, and see
      when those readings locate the event and when they fail.
    </p>
    <ul>
      <li>Flat spacetime, black holes, binaries, the solar system, and metrics that you compute or type</li>
      <li>A real receiver's place, from GPS and Galileo signals</li>
      <li>The coordinate grid, future cones, the lensed sky and the solver's own field</li>
      <li>Fourteen guided lessons, and a presentation mode</li>
      <li>Export to PNG, SVG, PDF and GIF</li>
    </ul>
  </description>
  <launchable type="desktop-id">org.pastcone.Pastcone.desktop</launchable>
  <provides>
    <binary>pastcone</binary>
    <binary>pastcone-cli</binary>
    <mediatype>application/x-pastcone</mediatype>
    <mediatype>application/x-pastcone-lesson</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.1.0" date="2026-12-21"/>
  </releases>
</component>
