# A steady picture for calls: no flicker under lamps, no hunting focus, no drifting colour.
# It has no match, so it goes to the only camera, or to the one named with -d.
description: Video calls under indoor light
controls:
  power_line_frequency: 50 Hz # 60 Hz in the Americas and parts of Asia
  auto_exposure: manual
  exposure_time_absolute: 300 # in 0.1 ms: a multiple of 100 at 50 Hz, of 83 at 60 Hz
  gain: 25%
  white_balance_automatic: false
  white_balance_temperature: 4600
  focus_automatic_continuous: { value: false, optional: true }
  focus_absolute: { value: 30, optional: true }
  backlight_compensation: 0
