<?xml version="1.0" encoding="UTF-8"?>
<!-- All round the head, in one window: left, front and right above; down, back and up below.
     Lengths are in metres, with X to the right, Y ahead and Z up. docs/displays.md explains every tag. -->
<displays version="1">
  <window name="cube" position="0 0" size="1500 1000">
    <viewport name="front" area="0.333333 0.5 0.333334 0.5">
      <screen lower_left="-1 1 -1" lower_right="1 1 -1" upper_left="-1 1 1"/>
    </viewport>
    <viewport name="left" area="0 0.5 0.333333 0.5">
      <screen lower_left="-1 -1 -1" lower_right="-1 1 -1" upper_left="-1 -1 1"/>
    </viewport>
    <viewport name="right" area="0.666667 0.5 0.333333 0.5">
      <screen lower_left="1 1 -1" lower_right="1 -1 -1" upper_left="1 1 1"/>
    </viewport>
    <viewport name="down" area="0 0 0.333333 0.5">
      <screen lower_left="-1 -1 -1" lower_right="1 -1 -1" upper_left="-1 1 -1"/>
    </viewport>
    <viewport name="back" area="0.333333 0 0.333334 0.5">
      <screen lower_left="1 -1 -1" lower_right="-1 -1 -1" upper_left="1 -1 1"/>
    </viewport>
    <viewport name="up" area="0.666667 0 0.333333 0.5">
      <screen lower_left="-1 1 1" lower_right="1 1 1" upper_left="-1 -1 1"/>
    </viewport>
  </window>
</displays>
