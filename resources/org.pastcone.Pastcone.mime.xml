<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-pastcone">
    <comment>Pastcone scene</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.pastcone.Pastcone"/>
    <glob pattern="*.pastcone"/>
  </mime-type>
  <mime-type type="application/x-pastcone-lesson">
    <comment>Pastcone lesson</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.pastcone.Pastcone"/>
    <glob pattern="*.lesson"/>
  </mime-type>
</mime-info>
