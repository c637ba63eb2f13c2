// Carries out a plan: the staged writes and the read-back.
import { byId, type Control } from "../control/control.ts";
import { formatChange } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { distance } from "../control/value.ts";
import { readIds } from "../device/device.ts";
import { placeOf } from "../document/node.ts";
import { lineLike, operatorOf } from "../plan/advice.ts";
import { writtenText } from "../plan/judge.ts";
import { planDevice, type DevicePlan, type PlanRequest, type SettingGoal, type Step } from "../plan/plan.ts";
import { error, hasErrors, Refusal, type Diagnostic } from "../text/diagnostic.ts";
import { readBack } from "./read-back.ts";
import type { PlacedWrite, Session } from "./session.ts";
import { verifyStream, writeStream } from "./stream.ts";

export function writesOf(steps: readonly Step[], stage?: Step["stage"]): PlacedWrite[] {
  return steps.flatMap(({ control, value, node, stage: own }) =>
    value === undefined || (stage && own !== stage) ? [] : [{ control, value, place: placeOf(node) }],
  );
}

/** Throws Refusal or DeviceError at the first failure, and leaves the rollback to the caller. Returns the final plan. */
export async function converge(
  session: Session,
  request: PlanRequest,
  state: readonly Control[],
  initial: DevicePlan,
): Promise<DevicePlan> {
  const known = byId(state);
  let plan = initial;
  // The stream and the first stage change limits and flags, so plan again on what the device says after each.
  while (plan.steps.some(({ stage, value }) => stage === "stream" || (stage === "first" && value !== undefined))) {
    if (plan.steps[0]?.stage === "stream") await writeStream(session, plan.stream);
    else await session.write(writesOf(plan.steps, "first"));
    for (const control of await readIds(
      session.device,
      plan.bound.map((each) => each.control),
    )) {
      known.set(control.id, control);
    }
    plan = planDevice(request, [...known.values()], {
      written: session.attempted,
      released: plan.released,
      start: state,
    });
    if (hasErrors(plan.diagnostics)) {
      throw new Refusal(...plan.diagnostics.filter(({ severity }) => severity === "error"));
    }
  }
  if (plan.steps.some(({ value }) => value === undefined)) {
    throw new Error("a value is still unknown after the first stage");
  }
  await session.write(writesOf(plan.steps, "values"));
  await session.write(writesOf(plan.steps, "last"));
  await verify(session, plan);
  await verifyStream(session, initial.stream);
  return plan;
}

/** Leaves out the stream: a program that shows the picture before a confirmation sets its own. */
export async function verify(session: Session, plan: DevicePlan): Promise<void> {
  const unmet = await readBack(
    session,
    plan.goals.filter(({ setting }) => setting.verify && !setting.stream),
    { interruptible: true },
  );
  if (unmet.length > 0) throw new Refusal(...unmet.map((goal) => mismatch(goal, session.label)));
}

function mismatch({ control, value, node, setting }: SettingGoal, label: string): Diagnostic {
  const [real, asked] = formatChange(control, control.value, value);
  const [name, written] = [keyOf(control), writtenText(node)];
  const numeric =
    typeof value === "bigint" &&
    typeof control.value === "bigint" &&
    !control.items &&
    control.type !== "boolean" &&
    control.type !== "bitmask";
  const withOption = (option: string): string =>
    lineLike(setting, name, `{ value: ${written}, ${option} }`, operatorOf(setting));
  const usual = numeric
    ? `The device rounded or ignored it. Ask for ${real}, or accept the gap with a tolerance:\n${withOption(`tolerance: ${distance(value, control.value as bigint)}`)}`
    : `The device changed or ignored it. Choose another value, or skip this check:\n${withOption("verify: false")}`;
  const fix = control.vendor?.ifIgnored ? `${control.vendor.ifIgnored}\n${usual}` : usual;
  return error("read-back", `${name} reads ${real} on ${label} after ${asked} was asked for`, fix, placeOf(node));
}
