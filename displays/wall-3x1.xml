<?xml version="1.0" encoding="UTF-8"?>
<!-- Three 16:9 screens side by side, on one wide desktop.
     Lengths are in metres, with X to the right, Y ahead and Z up. docs/displays.md explains every tag. -->
<displays version="1">
  <head position="0 0 0"/>
  <slide center="0 2 0" height="0.9"/>
  <window name="wall" position="0 0" size="5760 1080">
    <viewport name="left" area="0 0 0.333333 1">
      <screen lower_left="-2.4 2 -0.45" lower_right="-0.8 2 -0.45" upper_left="-2.4 2 0.45"/>
    </viewport>
    <viewport name="middle" area="0.333333 0 0.333334 1">
      <screen lower_left="-0.8 2 -0.45" lower_right="0.8 2 -0.45" upper_left="-0.8 2 0.45"/>
    </viewport>
    <viewport name="right" area="0.666667 0 0.333333 1">
      <screen lower_left="0.8 2 -0.45" lower_right="2.4 2 -0.45" upper_left="0.8 2 0.45"/>
    </viewport>
  </window>
</displays>
