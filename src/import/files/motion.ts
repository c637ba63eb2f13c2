import { formatId } from "../../control/control.ts";
import { itemsOf, pairOf, settingOf } from "../assignments.ts";
import { cameraAt, defaultCamera } from "../camera.ts";
import { holdsSetter } from "../commands/programs.ts";
import { isComment, linesOf, type Excerpt } from "../excerpt.ts";
import type { Camera, Findings } from "../findings.ts";

const DEVICE = /^(?:video_?device|v4l2_device)$/;
const PARAMETERS = /^(?:video_params|vid_control_params|v4l2_params)$/;
const NOT_A_CONTROL = /^(?:palette|input|norm|frequency)$/i;
const OTHER_FILE = /^(?:camera|thread|camera_dir|config_dir)$/;
const OLD_OPTION = /^(?:brightness|contrast|saturation|hue|power_line_frequency)$/;

export function readMotion(findings: Findings): void {
  let device: Excerpt | undefined;
  let parameters: Excerpt | undefined;
  for (const whole of linesOf(findings.source)) {
    const line = whole.trim();
    const [option, written] = (isComment(line.text) ? undefined : line.cut(/\s+=?|=/)) ?? [];
    if (!option || !written?.text) continue;
    const value = written.before(/\s[#;]/).unquoted();
    if (DEVICE.test(option.text)) device = value;
    else if (PARAMETERS.test(option.text)) {
      if (parameters) {
        findings.leaveOut("this list", `a later ${option.text} replaces it`, "Join the two lines.", parameters);
      }
      parameters = value;
    } else reportOther(option.text, value, line, findings);
  }
  if (!parameters) return;
  const camera = device ? cameraAt(device.text, device) : defaultCamera("Motion", parameters);
  for (const item of itemsOf(parameters)) readParameter(item, camera, findings);
}

function readParameter(item: Excerpt, camera: Camera, findings: Findings): void {
  const [name, value] = pairOf(item, findings) ?? [];
  if (!name || !value) return;
  if (NOT_A_CONTROL.test(name.text)) return findings.notAControl(name.text, item);
  const id = /^ID(\d{7,9})$/i.exec(name.text)?.[1];
  const setting = settingOf(id ? formatId(Number(id)) : name.text, value, item, {}, findings);
  if (setting) findings.add(camera, setting);
}

/** Speaks only of the options that bear on controls. */
function reportOther(option: string, value: Excerpt, line: Excerpt, findings: Findings): void {
  if (OTHER_FILE.test(option)) {
    findings.note("other-file", "the camera files that this line names are not read", "Import each of them too.", line);
  } else if (OLD_OPTION.test(option) && value.text !== (option === "power_line_frequency" ? "-1" : "0")) {
    const fix = "While Motion runs, save the camera's real values: camstate capture";
    findings.leaveOut(option, "only the lists of parameters are imported", fix, line);
  } else if (holdsSetter(value.text)) {
    findings.leaveOut(option, "its command runs only on an event", "Import the command from a file of its own.", line);
  }
}
