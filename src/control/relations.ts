// How controls bear on each other. No ioctl reports this, so these tables predict and the flags confirm.
import { classOf, hasFlag, isEnabled, type Control } from "./control.ts";
import { CID, isStreamId, STREAM_ID } from "./ids.ts";
import type { Value } from "./value.ts";

export interface Mode {
  id: number;
  manual: bigint;
  governs: number[];
}

const MODES: Mode[] = [
  { id: CID.EXPOSURE_AUTO, manual: 1n, governs: [CID.EXPOSURE_ABSOLUTE, CID.EXPOSURE] },
  {
    id: CID.AUTO_WHITE_BALANCE,
    manual: 0n,
    governs: [CID.WHITE_BALANCE_TEMPERATURE, CID.RED_BALANCE, CID.BLUE_BALANCE],
  },
  { id: CID.FOCUS_AUTO, manual: 0n, governs: [CID.FOCUS_ABSOLUTE] },
  { id: CID.HUE_AUTO, manual: 0n, governs: [CID.HUE] },
  { id: CID.AUTOGAIN, manual: 0n, governs: [CID.GAIN] },
  { id: CID.AUTOBRIGHTNESS, manual: 0n, governs: [CID.BRIGHTNESS] },
  { id: CID.CHROMA_AGC, manual: 0n, governs: [CID.CHROMA_GAIN] },
  { id: CID.ISO_SENSITIVITY_AUTO, manual: 0n, governs: [CID.ISO_SENSITIVITY] },
];

const SHUTTER_PRIORITY = 2n;

const MOVEMENTS = new Set<number>([
  CID.PAN_RELATIVE,
  CID.TILT_RELATIVE,
  CID.FOCUS_RELATIVE,
  CID.ZOOM_RELATIVE,
  CID.ZOOM_CONTINUOUS,
  CID.IRIS_RELATIVE,
  CID.PAN_SPEED,
  CID.TILT_SPEED,
]);

/** Each pair shares one USB control, so writing one half sends the other again. */
const PAIRS: [number, number][] = [
  [CID.PAN_ABSOLUTE, CID.TILT_ABSOLUTE],
  [CID.PAN_RELATIVE, CID.TILT_RELATIVE],
  [CID.PAN_SPEED, CID.TILT_SPEED],
];

export function modeWithId(id: number): Mode | undefined {
  return MODES.find((mode) => mode.id === id);
}

export function modeGoverning(id: number): Mode | undefined {
  return MODES.find((mode) => mode.governs.includes(id));
}

/** The specification leaves the exposure time manual under shutter priority, but uvcvideo refuses it there. */
export function isAutomatic(mode: Mode, value: Value | undefined, driver?: string): boolean {
  if (value === undefined || value === mode.manual) return false;
  return !(mode.id === CID.EXPOSURE_AUTO && value === SHUTTER_PRIORITY && driver !== "uvcvideo");
}

/** The automatic mode that sets this control at present, if any. */
export function holderOf(control: Control, controls: ReadonlyMap<number, Control>): Control | undefined {
  const mode = modeGoverning(control.id);
  const holder = mode && controls.get(mode.id);
  if (!mode || holder?.value === undefined || holder.value === mode.manual) return undefined;
  return holder.value !== SHUTTER_PRIORITY || hasFlag(control, "inactive") ? holder : undefined;
}

/** Its value can change with no write, so a change in it proves nothing. */
export function movesByItself(control: Control, controls: ReadonlyMap<number, Control>): boolean {
  return hasFlag(control, "volatile") || (hasFlag(control, "inactive") && holderOf(control, controls) !== undefined);
}

/** A write to it does something, and leaves no state behind to compare or restore. */
export function isAction(control: Control): boolean {
  return control.type === "button" || hasFlag(control, "write-only") || MOVEMENTS.has(control.id);
}

/** It holds a value that a profile can set and an undo can restore. */
export function isState(control: Control): boolean {
  return isEnabled(control) && !isAction(control) && !hasFlag(control, "read-only");
}

/** A write to it may change other controls' limits, flags or values, in ways that the table of modes does not tell. */
export function movesOthers(control: Control): boolean {
  return (
    control.id === CID.VBLANK || (hasFlag(control, "update") && !modeWithId(control.id) && !modeGoverning(control.id))
  );
}

export function movesLimitsOf(mover: Control, other: Control): boolean {
  if (mover.id === other.id || !movesOthers(mover)) return false;
  return mover.id === CID.VBLANK ? other.id === CID.EXPOSURE : classOf(mover.id) === classOf(other.id);
}

/** A sensor counts these in lines and pixels, so their limits change with the size and the rate. */
export function followsStream({ id }: Control): boolean {
  return id === CID.EXPOSURE || id === CID.VBLANK || id === CID.HBLANK;
}

export function partnerOf(id: number): number | undefined {
  return PAIRS.find((pair) => pair.includes(id))?.find((other) => other !== id);
}

/** The same number for all the controls that must go in one write. */
export function writeGroupOf(id: number): number {
  return isStreamId(id) ? STREAM_ID.pixel_format : Math.min(id, partnerOf(id) ?? id);
}

/** The same number for all the controls that an undo brings back together: a mode with its values, or the stream. */
export function familyOf(id: number): number {
  return isStreamId(id) ? STREAM_ID.pixel_format : (modeGoverning(id)?.id ?? id);
}
