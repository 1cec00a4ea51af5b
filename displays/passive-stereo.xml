<?xml version="1.0" encoding="UTF-8"?>
<!-- Two projectors with polarisers, on one screen. Move the keystone corners until their pictures lie on each other.
     Lengths are in metres, with X to the right, Y ahead and Z up. docs/displays.md explains every tag. -->
<displays version="1">
  <head position="0 0 0"/>
  <slide center="0 4 0" height="1.8"/>
  <window name="projectors" position="0 0" size="3840 1080">
    <viewport name="left" area="0 0 0.5 1" eye="left">
      <screen lower_left="-1.6 4 -0.9" lower_right="1.6 4 -0.9" upper_left="-1.6 4 0.9"/>
      <keystone lower_left="0 0" lower_right="1 0" upper_right="1 1" upper_left="0 1"/>
    </viewport>
    <viewport name="right" area="0.5 0 0.5 1" eye="right">
      <screen lower_left="-1.6 4 -0.9" lower_right="1.6 4 -0.9" upper_left="-1.6 4 0.9"/>
      <keystone lower_left="0 0" lower_right="1 0" upper_right="1 1" upper_left="0 1"/>
    </viewport>
  </window>
</displays>
