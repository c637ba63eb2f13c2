// From the way a file names a device to a match.
import type { Excerpt } from "./excerpt.ts";
import { shown, type Camera } from "./findings.ts";

export const LONGEST_IDENTITY = 512;
const FIRST_NODE = "/dev/video0";
const MATCH_FIX = "Replace the match with the one that camstate devices prints for the camera.";

export function isNumberedNode(path: string): boolean {
  return /^\/dev\/(?:video|v4l-subdev|radio|vbi|swradio|v4l-touch)\d+$/.test(path);
}

/** libcamera names a camera by its place in the device tree, which is no file. */
export function isLibcameraName(path: string): boolean {
  return path.startsWith("/base/");
}

/**
 * A by-id link stays a path. udev builds its name from vendor, model and serial with underscores both between and
 * inside them, so taking it apart would be a guess.
 */
export function cameraAt(path: string, at: Excerpt, label?: string): Camera {
  // Brackets and braces are patterns that a match does not have.
  if (!/^\/[^\0[{$]+$/.test(path) || isLibcameraName(path) || path.length > LONGEST_IDENTITY) {
    return unidentified(`${shown(path)} is not the path of a device`, at, label ?? shown(path));
  }
  const summary = `${path} can be another camera after a reboot or a replug`;
  const caveat = isNumberedNode(path) ? { code: "unstable-path", summary, detail: MATCH_FIX, at } : undefined;
  return { match: { path }, label, caveat };
}

/** The device that a tool uses when it is given none. */
export function defaultCamera(tool: string, at: Excerpt): Camera {
  const summary = `no device is named, so the profile matches ${FIRST_NODE}, which ${tool} would use`;
  const detail = `That can be another camera after a reboot or a replug. ${MATCH_FIX}`;
  return { match: { path: FIRST_NODE }, caveat: { code: "unstable-path", summary, detail, at } };
}

export function unidentified(reason: string, at: Excerpt, label?: string): Camera {
  const detail = "Give the profile the match that camstate devices prints for the camera.";
  return {
    match: {},
    label,
    caveat: { code: "unknown-device", summary: `the camera is unknown: ${reason}`, detail, at },
  };
}
