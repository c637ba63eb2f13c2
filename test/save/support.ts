import { readFileSync } from "node:fs";
import { keyOf } from "../../src/control/names.ts";
import { loadRecording } from "../../src/recorded/load.ts";
import { editProfile } from "../../src/save/index.ts";
import { fileWith, RECORDED_WEBCAM } from "../support/files.ts";

export const CAMERA = await loadRecording(RECORDED_WEBCAM, []);
export const CONTROLS = await (await CAMERA.open()).readAll();

/** The recorded webcam after `values` were set. `state` has values that it holds besides, and are not to be saved. */
export function changesOf(values, { state = {}, identity = {}, ...rest } = {}) {
  const now = { ...state, ...values };
  const controls = CONTROLS.map((control) =>
    keyOf(control) in now ? { ...control, value: BigInt(now[keyOf(control)]) } : control,
  );
  return {
    candidate: { ...CAMERA, identity: { ...CAMERA.identity, ...identity }, isAt: () => undefined },
    match: { usb: CAMERA.identity.usb },
    controls,
    settings: Object.keys(values).map((key) => ({ id: controls.find((control) => keyOf(control) === key).id })),
    ...rest,
  };
}

export function editAt(file, ...changes) {
  return editProfile({ file, bytes: readFileSync(file) }, changes);
}

/** The text of a profile after saving these values into it. */
export async function saved(text, values, { name, ...options } = {}) {
  return (await editAt(fileWith(text, name), changesOf(values, options))).after.toString();
}

export async function refusalOf(attempt) {
  try {
    await attempt();
  } catch (thrown) {
    if (thrown.diagnostics) return thrown.diagnostics[0];
    throw thrown;
  }
  throw new Error("it was not refused");
}
