// A frame cannot be exposed for longer than it lasts, and no driver says so.
import { byId, type Control } from "../control/control.ts";
import { CID, STREAM_ID } from "../control/ids.ts";
import { keyOf } from "../control/names.ts";
import { holderOf } from "../control/relations.ts";
import { placeOf } from "../document/node.ts";
import { streamOf } from "../stream/controls.ts";
import { warning, type Diagnostic } from "../text/diagnostic.ts";
import type { PlanRequest, SettingGoal, Step } from "./plan.ts";

/** exposure_time_absolute counts 100 µs. */
const UNITS_A_SECOND = 10_000;

/**
 * A warning when the plan leaves a manual exposure longer than the frame interval. A profile with no stream leaves the
 * rate to other programs, so it is warned only when it changes the exposure.
 */
export function checkExposure(
  { label, streamFacts }: PlanRequest,
  state: readonly Control[],
  goals: readonly SettingGoal[],
  steps: readonly Step[],
): Diagnostic[] {
  const after = byId([...state, ...goals.map(({ control, value }) => ({ ...control, value }))]);
  const setsStream = goals.some(({ setting }) => setting.stream);
  const fps = setsStream ? streamOf([...after.values()]).fps : streamFacts?.fps;
  const suspects = setsStream ? goals : steps.filter(({ action }) => action === "change");
  const [culprit] = [CID.EXPOSURE_ABSOLUTE, STREAM_ID.fps].flatMap((id) =>
    suspects.filter(({ control }) => control.id === id),
  );
  const exposure = after.get(CID.EXPOSURE_ABSOLUTE);
  if (!culprit || !fps || typeof exposure?.value !== "bigint" || holderOf(exposure, after)) return [];
  const [time, longest] = [Number(exposure.value), Math.floor(UNITS_A_SECOND / fps)];
  if (time <= longest) return [];
  return [
    warning(
      "long-exposure",
      `${keyOf(exposure)} ${time} (${time / 10} ms) is longer than a frame at ${fps} fps on ${label}`,
      `The camera will shorten the exposure or slow down. Set it to ${longest} or less, or lower the stream's fps.`,
      placeOf(culprit.node),
    ),
  ];
}
