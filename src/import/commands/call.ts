// Records one call of a tool under the camera that it is for.
import { basename } from "node:path";
import { cameraAt, defaultCamera, isNumberedNode, unidentified } from "../camera.ts";
import { UNKNOWN, type Excerpt } from "../excerpt.ts";
import { shown, type Camera, type Findings } from "../findings.ts";
import type { Doubt } from "../shell/state.ts";
import type { Call } from "../tools/call.ts";

/** The udev rule that runs a command. */
export interface Rule {
  cameras: Camera[];
  /** Its tests of identity as written, which tell its camera from another rule's even where no match can. */
  tests: string;
  /** The symlinks that it makes. */
  links: Set<string>;
}

/** What is known of a command from the place where it stands. */
export interface Context {
  doubt?: Doubt | undefined;
  rule?: Rule | undefined;
}

export function recordCall(call: Call, program: Excerpt, { doubt, rule }: Context, findings: Findings): void {
  const cameras = camerasOfRule(rule, call, program) ?? [cameraOf(call, program, findings)];
  for (const setting of call.settings) {
    for (const camera of cameras) findings.add(camera, { ...setting, commanded: true });
    if (!doubt || doubt.reported) continue;
    doubt.reported = true;
    const summary = `the settings from here on depend on ${doubt.kind}, and are imported as if they always ran`;
    const fix = "The file alone does not tell when they run. Check that the profile holds the values that you want.";
    findings.warn("conditional", summary, fix, setting.at);
  }
}

/** A rule that names a camera means that camera, unless the command names another in a way that lasts. */
function camerasOfRule(rule: Rule | undefined, { device, path }: Call, program: Excerpt): Camera[] | undefined {
  if (!rule) return undefined;
  if (device && path !== undefined && (path.includes(UNKNOWN) || rule.links.has(path))) {
    if (rule.cameras.length > 0) return rule.cameras;
    if (!device.isKnown) return [unidentified("the rule has no test that a match can express", device, rule.tests)];
  }
  const namesHardware = rule.cameras.some(({ match }) => match.usb ?? match.serial ?? match.port ?? match.card);
  if (!namesHardware || (path !== undefined && !isNumberedNode(path))) return undefined;
  const summary = `the command sets ${shown(path ?? "/dev/video0")}, but the profile matches the camera that the rule tests for`;
  const caveat = {
    code: "rule-device",
    summary,
    detail: "If these are two cameras, change the match.",
    at: device ?? program,
  };
  return rule.cameras.map((camera) => ({ caveat, ...camera }));
}

function cameraOf({ device, path }: Call, program: Excerpt, findings: Findings): Camera {
  if (!device || path === undefined) return defaultCamera(shown(basename(program.text)), program);
  if (device.isKnown) return cameraAt(path, device);
  return unidentified("the device is chosen only when the command runs", device, originOf(device, findings));
}

/** Tells $LEFT from $RIGHT, though neither has a known value. */
function originOf(device: Excerpt, findings: Findings): string {
  const unknown = device.slice(device.text.indexOf(UNKNOWN));
  const [, name] = /^\$\{?(\w+)/.exec(findings.source.text.slice(unknown.start, unknown.start + 64)) ?? [];
  return name ? `the device in $${name}` : `the device on line ${findings.placeOf(unknown).line}`;
}
