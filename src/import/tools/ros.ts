import type { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { driverNamed, readNode, type Parameter } from "../ros/node.ts";
import type { Call } from "./call.ts";

/** rosrun usb_cam usb_cam_node _gain:=3, and ros2 run usb_cam usb_cam_node_exe --ros-args -p gain:=3. */
export function readRosCommand(args: readonly Excerpt[], findings: Findings): Call[] {
  const version = args[0]?.text === "run" ? 2 : 1;
  const driver = driverNamed(args[version - 1]?.text ?? "");
  if (!driver) return [];
  const parameters = new Map<string, Parameter>();
  for (const [index, at] of args.entries()) {
    const option = args[index - 1]?.text ?? "";
    if (option === "--params-file") findings.otherFile("this parameter file", at, "Import it too.");
    const [name, value] = at.cut(/:=/) ?? [];
    if (name && value && (version === 2 ? /^(?:-p|--param)$/.test(option) : name.text.startsWith("_"))) {
      parameters.set(name.text.replace(/^_/, ""), { value: value.unquoted(), at });
    }
  }
  return [readNode({ driver, version, parameters }, findings)];
}
