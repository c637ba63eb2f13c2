# Two cameras of one model, told apart by their USB ports. One file is one transaction: both change, or neither.
description: Stereo pair
extends: ./base.yaml
devices:
  - description: Left
    match: { usb: 1209:0001, port: 1-1 }
  - description: Right, whose sensor is a little darker
    match: { usb: 1209:0001, port: 1-2 }
    controls:
      gain: 36
