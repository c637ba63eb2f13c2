import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COMMAND } from "../support/cli.ts";
import { fileWith, folderWith, RECORDED_WEBCAM, ROOT } from "../support/files.ts";
import { OVERSIZED } from "../support/oversized.ts";
import { EMPTY_SCRIPT, medians, peakOf, timeOf } from "./measure.ts";

const numbered = (count, each) => Array.from({ length: count }, (_, at) => each(at)).join("\n");
const listing = (count) =>
  numbered(
    count,
    (at) => `knob_${at} 0x0098${(0xe000 + at).toString(16)} (int) : min=0 max=255 step=1 default=0 value=0`,
  );

/** For a size, a command whose input has that size. */
const SCALING = {
  "settings and controls": (count) => [
    "plan",
    fileWith(`controls:\n${numbered(count, (at) => `  knob_${at}: 1`)}`),
    "-d",
    fileWith(listing(count), "l.txt"),
  ],
  "array elements": (count) => [
    "plan",
    fileWith(`controls:\n  grid: [${"1, ".repeat(8 * count)}]`),
    "-d",
    fileWith(`grid 0x0098f900 (u8) : min=0 max=255 step=1 default=0 dims=[${8 * count}] flags=has-payload`, "l.txt"),
  ],
  "script lines": (count) => [
    "import",
    fileWith(
      numbered(count, (at) => `v4l2-ctl -d /dev/video0 -c knob_${at}=1`),
      "s.sh",
    ),
  ],
};

function ratioRow(what, [ours, peer], unit, most) {
  return {
    what,
    measured: `${(ours / peer).toFixed(2)}x (${ours.toFixed(1)} against ${peer.toFixed(1)} ${unit})`,
    target: `at most ${most}x`,
    met: ours / peer <= most,
  };
}

export function startRows() {
  const plain = `${ROOT}profiles/video-call.yaml`;
  const withAnchor = fileWith(readFileSync(plain, "utf8").replace("controls:", "controls: &all"));
  const plan = (device, profile = plain) => [COMMAND, "plan", profile, "-d", device];
  const [snapshot, listed, anchored, empty] = medians(
    61,
    () => timeOf(plan(RECORDED_WEBCAM)),
    () => timeOf(plan(`${ROOT}profiles/recorded/webcam.txt`)),
    () => timeOf(plan(RECORDED_WEBCAM, withAnchor)),
    () => timeOf(EMPTY_SCRIPT),
  );
  return [
    ratioRow("plan on a snapshot, against an empty script", [snapshot, empty], "ms", 1.6),
    ratioRow("plan on a listing, against an empty script", [listed, empty], "ms", 1.6),
    ratioRow("plan of a profile with an anchor, against an empty script", [anchored, empty], "ms", 2),
    ratioRow(
      "peak memory of plan on a snapshot, against an empty script",
      medians(
        9,
        () => peakOf(plan(RECORDED_WEBCAM)),
        () => peakOf(EMPTY_SCRIPT),
      ),
      "MB",
      1.16,
    ),
  ];
}

/** The cost of the smallest input is taken off both sides, or start-up would hide a quadratic step. */
export function scalingRows() {
  return Object.entries(SCALING).map(([what, commandFor]) => {
    const [base, small, large] = medians(
      7,
      ...[1, 400, 4000].map(commandFor).map((words) => () => timeOf([COMMAND, ...words])),
    );
    return ratioRow(`ten times the ${what}`, [large - base, small - base], "ms", 12);
  });
}

export function refusalRows() {
  const costs = Object.entries(OVERSIZED).map(([limit, files]) => {
    const words = [COMMAND, "validate", join(folderWith(files), "profile.yaml")];
    return { limit, ms: medians(3, () => timeOf(words, 1))[0], MB: peakOf(words) };
  });
  return [
    ["ms", 1000],
    ["MB", 200],
  ].map(([unit, most]) => {
    const worst = costs.reduce((a, b) => (b[unit] > a[unit] ? b : a));
    return {
      what: `costliest of ${costs.length} refusals past a limit`,
      measured: `${worst[unit].toFixed(0)} ${unit} (${worst.limit})`,
      target: `under ${most} ${unit}`,
      met: worst[unit] < most,
    };
  });
}
