# A Raspberry Pi Camera Module 2 for raw capture. Its controls are on the sensor's sub-device, not on /dev/video0.
# libcamera sets these controls itself, so use this only with programs that read the sensor through V4L2.
description: IMX219 with a long fixed exposure
match:
  card: imx219 *
controls:
  vertical_blanking: 2000 # a longer frame, which raises the limit on exposure
  exposure: 4000 # in lines
  analogue_gain: 100
  digital_gain: default
  horizontal_flip: true
  vertical_flip: true
