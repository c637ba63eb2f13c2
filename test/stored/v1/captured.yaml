# Webcam
version: 1
match:
  usb: "1209:0001"
  serial: A1
controls:
  brightness: 128                           # 0 to 255
  contrast: 128                             # 0 to 255
  saturation: 128                           # 0 to 255
  white_balance_automatic: true             # true or false
  power_line_frequency: 60 Hz               # Disabled (0), 50 Hz (1) or 60 Hz (2)
  # white_balance_temperature:              # set by white_balance_automatic; 2000 to 6500
  auto_exposure: Aperture Priority Mode     # Manual Mode (1) or Aperture Priority Mode (3)
  # exposure_time_absolute:                 # set by auto_exposure; 3 to 2047
  pan_absolute: 0                           # -36000 to 36000 in steps of 3600
  tilt_absolute: 0                          # -36000 to 36000 in steps of 3600
  # focus_absolute:                         # set by focus_automatic_continuous; 0 to 250 in steps of 5
  focus_automatic_continuous: true          # true or false
