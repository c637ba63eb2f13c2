// A settings file does not give a control's type or flags. These are the standard controls where that matters.
import { isAction } from "../../control/relations.ts";
import { isStandardButton, type StandardControl } from "../../control/standard.ts";

const INTEGER_MENUS = new Set([
  "AUTO_EXPOSURE_BIAS",
  "ISO_SENSITIVITY",
  "LINK_FREQ",
  "MPEG_VIDEO_VPX_NUM_PARTITIONS",
  "MPEG_VIDEO_VPX_NUM_REF_FRAMES",
]);
const READ_ONLY = new Set([
  "MIN_BUFFERS_FOR_CAPTURE",
  "MIN_BUFFERS_FOR_OUTPUT",
  "AUTO_FOCUS_STATUS",
  "CAMERA_ORIENTATION",
  "CAMERA_SENSOR_ROTATION",
  "UNIT_CELL_SIZE",
  "PIXEL_RATE",
  "FLASH_STROBE_STATUS",
  "FLASH_FAULT",
  "FLASH_READY",
  "DV_TX_HOTPLUG",
  "DV_TX_RXSENSE",
  "DV_TX_EDID_PRESENT",
  "DV_RX_POWER_PRESENT",
  "DV_RX_IT_CONTENT_TYPE",
  "MPEG_VIDEO_DEC_PTS",
  "MPEG_VIDEO_DEC_FRAME",
  "MPEG_VIDEO_AVERAGE_QP",
  "RF_TUNER_PLL_LOCK",
]);
const SWITCH =
  /^(?:AUDIO_(?:MUTE|LOUDNESS)|AUTO(?:_WHITE_BALANCE|GAIN|BRIGHTNESS)|[HV]FLIP|(?:HUE|FOCUS)_AUTO|CHROMA_AGC|COLOR_KILLER|EXPOSURE_AUTO_PRIORITY|PRIVACY|ILLUMINATORS_\d|WIDE_DYNAMIC_RANGE|IMAGE_STABILIZATION|FLASH_CHARGE|MPEG_(?:AUDIO_MUTE|VIDEO_(?:MUTE|GOP_CLOSURE|PULLDOWN|REPEAT_SEQ_HEADER|H264_8X8_TRANSFORM|\w+_ENABLE)))$/;
const OFTEN_READ_ONLY = new Set(["PRIVACY", "HBLANK", "LINK_FREQ"]);

export function isStandardAction(standard: StandardControl): boolean {
  const { id, name } = standard;
  return isAction({ id, name, type: isStandardButton(standard) ? "button" : "integer", flags: [] });
}

export function isSwitch({ macro }: StandardControl): boolean {
  return SWITCH.test(macro);
}

export function isIntegerMenu({ macro }: StandardControl): boolean {
  return INTEGER_MENUS.has(macro);
}

export function holdsText({ macro }: StandardControl): boolean {
  return /^RDS_[RT]X_(?:PS_NAME|RADIO_TEXT)$/.test(macro);
}

export function isReadOnly({ macro }: StandardControl): boolean {
  return READ_ONLY.has(macro) || macro.startsWith("RDS_RX_");
}

/** The driver decides. */
export function isOftenReadOnly({ macro }: StandardControl): boolean {
  return OFTEN_READ_ONLY.has(macro);
}
