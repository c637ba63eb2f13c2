# What both eyes share. It has no match and rig.yaml extends it, so it is never applied by itself.
controls:
  auto_exposure: manual
  exposure_time_absolute: 100
  gain: 32
  white_balance_automatic: false
  white_balance_temperature: 5000
  focus_automatic_continuous: false
  focus_absolute: 0 # infinity; calibrate again after changing it
  zoom_absolute: min
  sharpness: min # sharpening adds false edges to the matching
