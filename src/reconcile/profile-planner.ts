import { converge, verify, writesOf } from "../apply/converge.ts";
import type { Planner } from "../apply/planner.ts";
import { explainRefusal } from "../apply/session.ts";
import { surveyStream } from "../apply/stream.ts";
import { hasFlag, type Control } from "../control/control.ts";
import { keyOf } from "../control/names.ts";
import { modeWithId } from "../control/relations.ts";
import { isRepeatable } from "../control/vendor.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { asDeviceError, type Device } from "../device/device.ts";
import { changeOf, countUnchanged, differs } from "../plan/changes.ts";
import { planDevice, type DevicePlan, type PlanRequest } from "../plan/plan.ts";
import { readNeeded } from "../plan/scope.ts";
import type { Setting } from "../profile/profile.ts";
import { error, Refusal, warning, type Diagnostic } from "../text/diagnostic.ts";
import type { Trigger } from "./triggers.ts";

/** Plans a profile's settings on one device. */
export function profilePlanner(candidate: Candidate, layers: readonly Setting[][], trigger: Trigger): Planner {
  const label = labelOf(candidate);
  return {
    candidate,
    async plan(device) {
      const done = trigger.actionsDone.of(candidate);
      const leaveOut = new Set<number>();
      const asked: PlanRequest = {
        layers,
        label,
        driver: candidate.identity.driver,
        recorded: candidate.recording !== undefined,
        rewrite: trigger.rewrite,
        stream: trigger.stream,
        flash: trigger.flash,
        isActionDue: (control) => (isRepeatable(control) ? trigger.resend : trigger.actions && !done.has(control.id)),
        leaveOut,
      };
      const controls = await readNeeded(device, layers);
      const stream = await surveyStream(device, asked, controls);
      const [state, request] = [[...controls, ...stream.controls], { ...asked, streamFacts: stream.facts }];
      const held = trigger.partial ? leaveOutWhatFails(() => planDevice(request, state), leaveOut, trigger) : [];
      const plan = planDevice(request, state);
      const before = [...state, ...(await device.read(hiddenBy(plan, state)))];
      const diagnostics = [
        ...plan.diagnostics,
        ...held,
        ...state
          .filter((control) => trigger.actions && !isRepeatable(control) && done.get(control.id) === false)
          .map(maybeDone),
        ...(candidate.identity.kind === "codec" ? [pointlessOnCodec(plan, label)] : []),
      ];
      const passing = plan.refused.flatMap((refused) => (refused.mayPass ? refused.diagnostics : []));
      return {
        before,
        plan,
        changes: plan.steps.map(changeOf),
        unchanged: countUnchanged(plan),
        diagnostics,
        mayPass: diagnostics.every((each) => each.severity !== "error" || passing.includes(each)),
        check: () => tryFirst(device, plan, label),
        async carryOut(session) {
          const onlyActions = plan.steps.every(({ stage }) => stage === "actions");
          const final = onlyActions ? plan : await converge(session, request, before, plan);
          return {
            actions: writesOf(final.steps, "actions"),
            onAction: ({ id }, isCertain) => done.set(id, isCertain),
            verify: () => verify(session, final),
          };
        },
      };
    },
  };
}

/** Adds to `leaveOut` until the rest can be met. Returns a warning for each setting that cannot. */
function leaveOutWhatFails(plan: () => DevicePlan, leaveOut: Set<number>, trigger: Trigger): Diagnostic[] {
  const held: Diagnostic[] = [];
  for (const id of trigger.leaveOut?.(plan()) ?? []) leaveOut.add(id);
  for (;;) {
    const refused = plan().refused.filter(({ control }) => !leaveOut.has(control.id));
    if (refused.length === 0) return held;
    for (const { control, diagnostics } of refused) {
      const [cause] = diagnostics.filter(({ severity }) => severity === "error");
      leaveOut.add(control.id);
      held.push(
        warning(
          "held",
          `${keyOf(control)} is held, and not corrected: ${cause?.summary}`,
          cause?.detail,
          cause?.source,
        ),
      );
    }
  }
}

function maybeDone(control: Control): Diagnostic {
  const summary = `${keyOf(control)} got no answer on an earlier try, and may not have been done`;
  return warning("action-unsure", summary, "It is not sent again, since it might then be done twice.");
}

/** A mode that changes takes the manual values behind it along, named or not. */
function hiddenBy({ steps }: DevicePlan, state: readonly Control[]): number[] {
  const governed = steps.flatMap(({ control }) => modeWithId(control.id)?.governs ?? []);
  return governed.filter((id) => !state.some((control) => control.id === id));
}

/** TRY catches a driver's own rules for strings and compounds. On USB it costs transfers and checks nothing else. */
async function tryFirst(device: Device, { steps }: DevicePlan, label: string): Promise<void> {
  if (steps.some(({ checkedDuringApply }) => checkedDuringApply)) return;
  const writes = writesOf(steps).filter(({ control }) => !device.slow || hasFlag(control, "has-payload"));
  const failure = await device.check(writes).then(() => undefined, asDeviceError);
  if (failure?.fault === "gone") throw failure;
  if (failure?.fault === "invalid") throw new Refusal(explainRefusal(failure, writes, label));
}

function pointlessOnCodec({ steps }: DevicePlan, label: string): Diagnostic {
  const summary = `${label} is a memory-to-memory codec, whose controls vanish when camstate closes it`;
  return (differs(steps) ? error : warning)(
    "codec",
    summary,
    "Applying them achieves nothing. Set them in the program that encodes or decodes.",
  );
}
