# A 3D printer's camera at 1280x720. A streamer such as ustreamer or crowsnest sets its own format when it starts, so give
# it the same size and rate. This profile then checks that the camera has them, and that the exposure fits in a frame.
description: A steady picture of the print bed at 1280x720
match:
  usb: 046d:085e # yours: camstate devices
stream:
  pixel_format: MJPG # most USB cameras reach 30 fps at this size only when they compress
  size: 1280x720
  fps: 30
  optional: true # if the streamer is already running, set the controls all the same
controls:
  focus_automatic_continuous: false
  focus_absolute: 40 # on the middle of the bed
  auto_exposure: manual
  exposure_time_absolute: 200 # 20 ms, within the 33 ms of a frame
  white_balance_automatic: false
  white_balance_temperature: 5600 # cool-white LED strips
