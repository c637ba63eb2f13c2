# A Logitech BRIO for calls: a close view, no flicker under lamps, no hunting focus, no drifting colour.
description: Video calls with a BRIO
match:
  usb: 046d:085e # camstate devices prints yours; other BRIOs have other IDs
stream: # most call programs choose their own format when they start
  pixel_format: MJPG
  size: 1920x1080
  fps: 30
  optional: true # so the rest still applies during a call
controls:
  logitech_brio_fov: 65 # degrees: 65 for one person, 78 for two, 90 for a room
  logitech_led1_mode: { value: auto, optional: true } # lit while recording; Linux 7.2 locks this setting
  backlight_compensation: 1 # on a BRIO, this is HDR
  power_line_frequency: 50 Hz # 60 Hz in the Americas and parts of Asia
  white_balance_automatic: false
  white_balance_temperature: 4600
  focus_automatic_continuous: false
  focus_absolute: 20
