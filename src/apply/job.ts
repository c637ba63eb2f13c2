import { hasFlag, type Control } from "../control/control.ts";
import { modeWithId } from "../control/relations.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { asDeviceError, type Device } from "../device/device.ts";
import type { Change, Difference, JournalRecord } from "../generated/types.ts";
import { changeOf, countUnchanged, differs } from "../plan/changes.ts";
import { planDevice, type DevicePlan, type PlanRequest } from "../plan/plan.ts";
import { idsNeeded, isEnough } from "../plan/scope.ts";
import type { Setting } from "../profile/profile.ts";
import { error, Refusal, warning, type Diagnostic } from "../text/diagnostic.ts";
import { converge, verify, writesOf } from "./converge.ts";
import { explainRefusal, type PlacedWrite, type Session } from "./session.ts";

/** What a transaction does with one device. */
export interface Job {
  candidate: Candidate;
  /** Reads the device and decides, with no write. */
  prepare(device: Device): Promise<Prepared>;
}

export interface Prepared {
  /** The state to return to. */
  before: Control[];
  changes: Change[];
  unchanged: number;
  diagnostics: Diagnostic[];
  /** The plan behind it, unless this is an undo. */
  plan?: DevicePlan;
  /** The record that it takes back, when this is an undo. */
  undoes?: JournalRecord;
  /** What that undo cannot bring back. */
  beyondUndo?: Difference[];
  /** Lets the driver refuse before anything is written. Throws Refusal. */
  check?(): Promise<void>;
  /** Writes and verifies. Throws at a failure. */
  carryOut(session: Session): Promise<Carried>;
}

export interface Carried {
  /** Still to do. */
  actions: PlacedWrite[];
  /** Reads back once more. Throws at a failure. */
  verify?(): Promise<void>;
}

export function profileJob(candidate: Candidate, layers: readonly Setting[][], rewrite = false): Job {
  const label = labelOf(candidate);
  const request: PlanRequest = {
    layers,
    label,
    rewrite,
    driver: candidate.identity.driver,
    recorded: candidate.recording !== undefined,
  };
  return {
    candidate,
    async prepare(device) {
      const state = await survey(device, layers);
      const plan = planDevice(request, state);
      const before = [...state, ...(await device.read(hiddenBy(plan, state)))];
      return {
        before,
        plan,
        changes: plan.steps.map(changeOf),
        unchanged: countUnchanged(plan),
        diagnostics: [
          ...plan.diagnostics,
          ...(candidate.identity.kind === "codec" ? [pointlessOnCodec(plan, label)] : []),
        ],
        check: () => tryFirst(device, plan, label),
        async carryOut(session) {
          const onlyActions = plan.steps.every(({ stage }) => stage === "actions");
          const final = onlyActions ? plan : await converge(session, request, before, plan);
          return { actions: writesOf(final.steps, "actions"), verify: () => verify(session, final) };
        },
      };
    },
  };
}

async function survey(device: Device, layers: readonly Setting[][]): Promise<Control[]> {
  const ids = device.slow ? idsNeeded(layers) : undefined;
  const named = ids && (await device.read(ids));
  return named && isEnough(layers, named) ? named : device.readAll();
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
