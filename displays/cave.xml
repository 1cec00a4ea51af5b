<?xml version="1.0" encoding="UTF-8"?>
<!-- A three-metre cube with three walls and a floor. Each window fills a screen, or is one machine's.
     Lengths are in metres, with X to the right, Y ahead and Z up. docs/displays.md explains every tag. -->
<displays version="1">
  <head position="0 0 1.5"/>
  <slide center="0 1.5 1.5" height="1.65"/>
  <window name="front" size="1200 1200">
    <viewport name="front">
      <screen lower_left="-1.5 1.5 0" lower_right="1.5 1.5 0" upper_left="-1.5 1.5 3"/>
    </viewport>
  </window>
  <window name="left" size="1200 1200">
    <viewport name="left">
      <screen lower_left="-1.5 -1.5 0" lower_right="-1.5 1.5 0" upper_left="-1.5 -1.5 3"/>
    </viewport>
  </window>
  <window name="right" size="1200 1200">
    <viewport name="right">
      <screen lower_left="1.5 1.5 0" lower_right="1.5 -1.5 0" upper_left="1.5 1.5 3"/>
    </viewport>
  </window>
  <window name="floor" size="1200 1200">
    <viewport name="floor">
      <screen lower_left="-1.5 -1.5 0" lower_right="1.5 -1.5 0" upper_left="-1.5 1.5 0"/>
    </viewport>
  </window>
</displays>
