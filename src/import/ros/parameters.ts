// The camera nodes in a ROS parameter file, which is YAML.
import { standardNamed } from "../../control/standard.ts";
import { Budget, field, pairsOf, type Node, type Pair } from "../../document/node.ts";
import { parseYaml } from "../../document/yaml.ts";
import { LIMITS } from "../../text/limits.ts";
import type { Source } from "../../text/source.ts";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { driverNamed, type Driver, type Parameter, type RosNode } from "./node.ts";

export type Parameters = Map<string, Parameter>;

const ROS_2 = "ros__parameters";
const OF_USB_CAM = /^(?:io_method|autoexposure|autofocus|auto_white_balance|av_device_format|intrinsic_controls\/.*)$/;
const OF_V4L2_CAMERA = /^(?:output_encoding|time_per_frame|image_size)$/;
const SHARED_CONTROL = /^(?:brightness|contrast|saturation|sharpness|gain|exposure)$/;

export function nodesInParameterFile(source: Source): (RosNode & { label: string })[] {
  const sections = sectionsOf(parseYaml(source, new Budget(LIMITS.values)), "");
  const isWildcard = ({ label }: Section): boolean => /^[/*]*\*$/.test(label);
  const shared = sections.filter(isWildcard).flatMap(({ parameters }) => [...parameters]);
  const cameras = sections.filter((section) => !isWildcard(section) && isCamera(section));
  const nodes = cameras.length > 0 ? cameras : sections.filter(isWildcard).slice(0, 1);
  return nodes.map(({ label, version, parameters: own }) => {
    const parameters = new Map([...shared, ...own]);
    return { label, version, parameters, driver: driverOf(label, [...parameters.keys()]) };
  });
}

/** The parameters in YAML that stands at an offset of the file, as inside a launch file. */
export function parametersIn(source: Source, prefix: string): Parameters {
  return parametersOf(parseYaml(source, new Budget(LIMITS.values)), prefix);
}

interface Section {
  label: string;
  version: 1 | 2;
  parameters: Parameters;
}

/** ROS 2 puts a node's parameters under ros__parameters. ROS 1 has them at the top, or under the node's name. */
function sectionsOf(node: Node | undefined, label: string): Section[] {
  const own = field(node, ROS_2);
  if (own) return [{ label, version: 2, parameters: parametersOf(own) }];
  const pairs = pairsOf(node);
  const hasValues = pairs.some(({ value }) => value.kind === "scalar");
  const section: Section[] = hasValues ? [{ label, version: 1, parameters: parametersOf(node) }] : [];
  const inner = pairs.filter(({ key }) => key.text !== "intrinsic_controls");
  return [
    ...(field(node, "intrinsic_controls") && !hasValues
      ? [{ label, version: 1 as const, parameters: parametersOf(node) }]
      : section),
    ...inner.flatMap(({ key, value }) => sectionsOf(value, label ? `${label}/${key.text}` : key.text)),
  ];
}

function parametersOf(node: Node | undefined, prefix = "", parameters: Parameters = new Map()): Parameters {
  for (const pair of pairsOf(node)) {
    if (pair.value.kind === "mapping") parametersOf(pair.value, `${prefix}${pair.key.text}/`, parameters);
    else parameters.set(prefix + pair.key.text, parameterOf(pair));
  }
  return parameters;
}

function parameterOf({ key, value }: Pair): Parameter {
  const textOf = (node: Node): string =>
    node.kind === "scalar" ? node.text : node.kind === "list" ? node.items.map(textOf).join() : "";
  const placed = ({ span }: Node): Excerpt =>
    Excerpt.of(span?.source.text.slice(span.start, span.end) ?? "", span?.start);
  const written = placed(value);
  const text = textOf(value).replace(/\$\([^)]*\)/g, UNKNOWN);
  const at = Excerpt.join([placed(key), written]);
  return { value: text === written.text ? written : (written.text ? written : at).standIn(text), at };
}

function isCamera({ label, parameters }: Section): boolean {
  const names = [...parameters.keys()];
  const isTold = names.some((name) => name === "video_device" || OF_USB_CAM.test(name) || name === "time_per_frame");
  return (
    isTold ||
    driverNamed(label.replace(/.*\//, "")) !== undefined ||
    names.filter((name) => OF_V4L2_CAMERA.test(name)).length > 1 ||
    (names.some((name) => /^(?:image_size|pixel_format)$/.test(name)) && names.some((name) => standardNamed(name)))
  );
}

/** People name nodes as they like, so the parameters count first. */
function driverOf(label: string, names: readonly string[]): Driver {
  if (names.some((name) => OF_USB_CAM.test(name))) return "usb_cam";
  if (names.some((name) => OF_V4L2_CAMERA.test(name))) return "v4l2_camera";
  if (names.some((name) => /^(?:image_width|image_height|framerate)$/.test(name))) return "usb_cam";
  const hasOtherControls = names.some((name) => !SHARED_CONTROL.test(name) && standardNamed(name));
  return driverNamed(label) ?? (hasOtherControls ? "v4l2_camera" : "usb_cam");
}
