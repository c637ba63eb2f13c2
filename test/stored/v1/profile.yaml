version: 1
extends: captured.yaml
controls:
  Brightness: 60%
  contrast: null
  focus_auto: off
  focus_absolute: { value: 30, tolerance: 5 }
