import { cameraAt, defaultCamera, unidentified } from "../camera.ts";
import type { Sample } from "../excerpt.ts";
import { shown, type Findings } from "../findings.ts";
import { nodesInLaunchFile } from "../ros/launch.ts";
import { readNode } from "../ros/node.ts";
import { nodesInParameterFile } from "../ros/parameters.ts";

const PARAMETER =
  /^(?:ros__parameters|video_device|intrinsic_controls|io_method|autoexposure|\/?usb_cam\w*|\/?v4l2_camera\w*)\s*:(?:\s|$)/;

export function isRos({ text, lines }: Sample): boolean {
  return isXml(text) ? /<launch\b/.test(text) : lines.some((line) => PARAMETER.test(line));
}

export function readRos(findings: Findings): void {
  const nodes = isXml(findings.source.text) ? nodesInLaunchFile(findings) : nodesInParameterFile(findings.source);
  for (const node of nodes) {
    const { device, settings } = readNode(node, findings);
    const label = shown(node.label) || undefined;
    for (const setting of settings) {
      // Several nodes that name no device get theirs from a launch file, and cannot all mean /dev/video0.
      const camera = device?.isKnown
        ? cameraAt(device.text, device, label)
        : device || nodes.length > 1
          ? unidentified("the node gets its video_device from elsewhere", device ?? setting.at, label)
          : defaultCamera(node.driver, setting.at);
      findings.add(camera, setting);
    }
  }
}

function isXml(text: string): boolean {
  return text.trimStart().startsWith("<");
}
