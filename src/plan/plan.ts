import { byId, type Control } from "../control/control.ts";
import { isStreamId } from "../control/ids.ts";
import { followsStream, holderOf, movesLimitsOf, movesOthers } from "../control/relations.ts";
import { sameValue, type Value } from "../control/value.ts";
import { inListOrder, writesFlash } from "../control/vendor.ts";
import type { Setting } from "../profile/profile.ts";
import { hasErrors, type Diagnostic } from "../text/diagnostic.ts";
import { bindSettings, type Bound } from "./bind.ts";
import { checkExposure } from "./exposure.ts";
import { judge, type Surroundings } from "./judge.ts";
import { dueGoals, isMet, releasedModes, stageOf, STAGES, type Goal, type Stage } from "./stages.ts";
import { resolveMove } from "./values/move.ts";
import { planStream, type StreamFacts, type StreamPlan } from "./stream.ts";
import { Rejection } from "./values/rejection.ts";
import { resolveValue } from "./values/resolve.ts";

export interface PlanRequest {
  layers: readonly Setting[][];
  /** How messages name the device. */
  label: string;
  driver?: string;
  recorded?: boolean;
  /** Write the values that read right too. */
  rewrite?: boolean;
  /** False leaves the stream as it is. */
  stream?: boolean;
  streamFacts?: StreamFacts;
  /** Allows what writes a camera's flash. */
  flash?: boolean;
  /** Without it, every action is done. */
  isActionDue?(control: Control): boolean;
  /** The controls to treat as if the profile did not name them. */
  leaveOut?: ReadonlySet<number>;
}

/** How far an apply has come, when it plans again between stages. */
export interface Progress {
  written: ReadonlySet<number>;
  released: ReadonlySet<number>;
  /** The controls before the first write, which is where += and -= start from. */
  start?: readonly Control[];
}

export type SettingGoal = Goal & Bound;

export interface Step extends Bound {
  stage: Stage | "actions";
  action: "change" | "rewrite" | "trigger";
  /** Absent when it can be known only during the apply. */
  value?: Value;
  /** An automatic mode sets the control now. */
  fromAutomatic: boolean;
  checkedDuringApply: boolean;
}

export interface DevicePlan {
  /** Every setting that names a control. */
  bound: Bound[];
  /** The state to reach, with what is right already. */
  goals: SettingGoal[];
  /** The writes, in order. */
  steps: Step[];
  /** The modes that leave automatic. */
  released: Set<number>;
  /** The settings that cannot be met. `mayPass` when the cause is the device's present state, and not the profile. */
  refused: { control: Control; mayPass?: boolean; diagnostics: Diagnostic[] }[];
  /** The stream's own part, which `bound`, `goals`, `steps` and `diagnostics` include. */
  stream: StreamPlan;
  diagnostics: Diagnostic[];
}

const NOT_STARTED: Progress = { written: new Set(), released: new Set() };

/** Pure: from what a profile asks and what a device reports, to the writes or to every reason against them. */
export function planDevice(
  request: PlanRequest,
  state: readonly Control[],
  progress: Progress = NOT_STARTED,
): DevicePlan {
  const diagnostics: Diagnostic[] = [];
  const controls = state.filter(({ id }) => !isStreamId(id));
  const bound = bindSettings(request.layers, controls, request.label, diagnostics).filter(
    ({ control, setting }) =>
      !request.leaveOut?.has(control.id) && !(setting.trigger && request.isActionDue?.(control) === false),
  );
  const resolved = bound.map((each) => ({ ...each, value: valueOf(each, progress.start ?? state) }));
  const stream = planStream(request, state);
  const around = surroundings(request, state, resolved, progress, stream.writes.length > 0);
  const goals: SettingGoal[] = [];
  const others: Step[] = [];
  const refused: DevicePlan["refused"] = [];
  const step = (each: Bound, action: Step["action"], value?: Value): Step => ({
    control: each.control,
    setting: each.setting,
    node: each.node,
    stage:
      action === "trigger" ? "actions" : value === undefined ? "values" : stageOf(each.control, value, request.driver),
    action,
    value,
    fromAutomatic: holderOf(each.control, around.controls) !== undefined,
    checkedDuringApply: around.mayMove(each.control),
  });

  for (const { value, ...each } of resolved) {
    const { role, untouchable, mayPass, diagnostics: found } = judge(each, value, around);
    diagnostics.push(...found);
    if (hasErrors(found)) refused.push({ control: each.control, mayPass, diagnostics: found });
    if (role === "later") others.push(step(each, "change"));
    if (value instanceof Rejection) continue;
    if (role === "action") others.push(step(each, "trigger", value));
    if (role === "state") {
      goals.push({ ...each, value, tolerance: each.setting.tolerance, force: request.rewrite, untouchable });
    }
  }

  diagnostics.push(...stream.diagnostics);
  if (stream.refusal) refused.push({ ...stream.refusal, diagnostics: stream.diagnostics });
  goals.push(...stream.goals);

  const released = new Set([...progress.released, ...releasedModes(goals, request.driver)]);
  const due = dueGoals(goals, released).filter(({ control }) => !progress.written.has(control.id));
  const writes = due.map((goal) => {
    const leavesAutomatic = released.has(holderOf(goal.control, around.controls)?.id ?? 0);
    return step(goal, isMet(goal) && !leavesAutomatic ? "rewrite" : "change", goal.value);
  });
  const steps = inOrder([...writes, ...others]);
  diagnostics.push(...checkExposure(request, state, goals, steps));
  return {
    bound: [...bound, ...stream.goals],
    goals,
    steps,
    stream,
    released,
    refused,
    diagnostics: diagnostics.sort(byPlace),
  };
}

function valueOf({ control, node, setting: { move } }: Bound, start: readonly Control[]): Value | Rejection {
  if (!move) return resolveValue(control, node);
  return resolveMove(control, node, move, start.find(({ id }) => id === control.id)?.value);
}

function surroundings(
  request: PlanRequest,
  state: readonly Control[],
  resolved: readonly (Bound & { value: Value | Rejection })[],
  { written }: Progress,
  streamChanges: boolean,
): Surroundings {
  const movers = resolved.filter(
    ({ control, value, setting }) =>
      movesOthers(control) &&
      !written.has(control.id) &&
      !setting.trigger &&
      !(value instanceof Rejection) &&
      !sameValue(control.value, value, setting.tolerance),
  );
  const moving = new Set(movers.map(({ control }) => control.id));
  return {
    ...request,
    controls: byId(state),
    asked: new Map(resolved.map(({ control, value }) => [control.id, value])),
    // A mover that is valid now waits for no other, or two could wait for each other.
    mayMove: (control) =>
      !moving.has(control.id) &&
      ((streamChanges && followsStream(control)) || movers.some((mover) => movesLimitsOf(mover.control, control))),
  };
}

function inOrder(steps: readonly Step[]): Step[] {
  const order: string[] = [...STAGES, "actions"];
  // The flash keeps what all the other writes have set.
  const rank = ({ stage, control, value }: Step): number =>
    writesFlash(control, value) ? order.length : order.indexOf(stage);
  return [...steps].sort((a, b) => rank(a) - rank(b) || inListOrder(a.control, b.control));
}

function byPlace({ source: a }: Diagnostic, { source: b }: Diagnostic): number {
  if (!a || !b) return Number(!a) - Number(!b);
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
