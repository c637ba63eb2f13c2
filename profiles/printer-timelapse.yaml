# A 3D printer's camera. Automatic modes chase the moving print head, and the time-lapse flickers.
description: Time-lapse of a print under fixed light
match:
  usb: 1209:0001 # yours: camstate devices
controls:
  focus_automatic_continuous: false
  focus_absolute: 40 # on the middle of the bed
  auto_exposure: manual
  exposure_time_absolute: 200
  exposure_dynamic_framerate: { value: false, optional: true }
  gain: min
  white_balance_automatic: false
  white_balance_temperature: 5600 # cool-white LED strips
  power_line_frequency: disabled # LEDs on a DC supply do not flicker
  sharpness: 60%
