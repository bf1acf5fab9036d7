<?xml version="1.0" encoding="utf-8"?>
<installer-gui-script minSpecVersion="2">
  <title>Knockabout</title>
  <options customize="never" hostArchitectures="arm64,x86_64"/>
  <domains enable_localSystem="true" enable_currentUserHome="true" enable_anywhere="false"/>
  <choices-outline>
    <line choice="all"/>
  </choices-outline>
  <choice id="all" title="Knockabout">
    <pkg-ref id="audio.knockabout.pkg"/>
  </choice>
  <pkg-ref id="audio.knockabout.pkg">files.pkg</pkg-ref>
</installer-gui-script>
