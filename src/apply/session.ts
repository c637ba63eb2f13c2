import { hasFlag, type Control, type Write } from "../control/control.ts";
import { formatValue } from "../control/format.ts";
import { keyOf } from "../control/names.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { asDeviceError, readIds, type Device, type DeviceError } from "../device/device.ts";
import { error, Refusal, type Diagnostic, type SourceRange } from "../text/diagnostic.ts";
import { listOf } from "../text/words.ts";
import type { Context } from "./context.ts";

const NOT_READY_DELAYS_MS = [50, 100, 200, 400, 800];

export type PlacedWrite = Write & { place?: SourceRange };

/** One locked device during a transaction, and the record of what was sent to it. */
export class Session {
  readonly device: Device;
  readonly label: string;
  readonly driver: string | undefined;
  readonly context: Context;
  /** Every control in a write that was sent, whatever came of it. */
  readonly attempted = new Set<number>();
  /** Those in a write that the device neither took nor refused. */
  readonly unanswered = new Set<number>();
  /** The control whose only write the device certainly did not take. */
  refusedId: number | undefined;
  /** Another device of the transaction has failed. */
  abandoned = false;

  constructor(device: Device, candidate: Candidate, context: Context) {
    this.device = device;
    this.label = labelOf(candidate);
    this.driver = candidate.identity.driver;
    this.context = context;
  }

  /** Throws Refusal when the apply must not go on. */
  checkpoint(): void {
    if (this.context.signal?.aborted) throw new Refusal(interruption(this.context.signal));
    if (this.abandoned) throw new Refusal();
  }

  /** Sends the writes, again while the device is not ready. Returns its refusal, and throws only when it is gone. */
  async send(writes: readonly Write[]): Promise<DeviceError | undefined> {
    for (const { control } of writes) this.attempted.add(control.id);
    for (let tries = 0; ; tries++) {
      const failure = await this.device.write(writes).then(() => undefined, asDeviceError);
      if (failure?.fault === "gone" || failure?.fault === "timeout") {
        for (const { control } of writes) this.unanswered.add(control.id);
      }
      if (failure?.fault === "gone") throw failure;
      const delay = NOT_READY_DELAYS_MS[tries];
      if (failure?.fault !== "busy" || delay === undefined) return failure;
      await this.context.clock.sleep(delay);
    }
  }

  /** Throws Refusal unless the device takes all the writes. */
  async write(writes: readonly PlacedWrite[]): Promise<void> {
    this.checkpoint();
    const failure = writes.length > 0 ? await this.send(writes) : undefined;
    if (!failure) return;
    // A write that timed out may have arrived, and a retried one may have been taken the first time.
    if (failure.fault !== "timeout" && (failure.fault !== "busy" || writes.length === 1)) {
      this.refusedId = failure.controlId;
    }
    const fresh =
      failure.fault === "busy"
        ? await readIds(
            this.device,
            writes.map(({ control }) => control),
          )
        : [];
    throw new Refusal(
      explainRefusal(
        failure,
        writes,
        this.label,
        fresh.find((control) => hasFlag(control, "grabbed")),
      ),
    );
  }
}

export function interruption({ reason }: AbortSignal): Diagnostic {
  return error(
    "interrupted",
    typeof reason === "string" ? `interrupted by ${reason}` : "interrupted",
    "Run it again to finish the change.",
  );
}

const REMEDIES: Record<DeviceError["fault"], string> = {
  gone: "Plug it in again.",
  busy: "It stayed busy through several tries. Stop the program that is using it, or try again in a moment.",
  timeout: "It did not answer in time. Check its cable and power, then try again.",
  denied: "It takes no such write in its present mode. Look for an automatic mode to turn off: camstate show.",
  power: "It has too little power for that. Plug it into the computer itself, or into a powered hub.",
  invalid: "The driver has a rule that it does not publish. Try another value.",
  refused: "Try again, or try another value. If it goes on, replug the camera; dmesg may give the driver's reason.",
};

export function explainRefusal(
  failure: DeviceError,
  writes: readonly PlacedWrite[],
  label: string,
  grabbed?: Control,
): Diagnostic {
  const culprit = writes.find(({ control }) => control.id === (grabbed?.id ?? failure.controlId));
  if (grabbed) {
    return error(
      "grabbed",
      `${keyOf(grabbed)} is grabbed by a running stream on ${label}`,
      "Stop the program that is streaming, apply, and start it again.",
      culprit?.place,
    );
  }
  const what = culprit
    ? `${keyOf(culprit.control)} = ${formatValue(culprit.control, culprit.value)}`
    : `one of ${listOf(
        writes.map(({ control }) => keyOf(control)),
        "and",
      )}`;
  return error("write-refused", `${label} refused ${what} (${failure.errno})`, REMEDIES[failure.fault], culprit?.place);
}

/** For an error that is about the whole device and no one write. */
export function explainLoss(failure: DeviceError, label: string): Diagnostic {
  if (failure.fault === "gone") {
    return error("unplugged", `${label} was unplugged`, "Plug it in, and run the command again.");
  }
  return error(
    "not-answering",
    `${label} has stopped answering (${failure.errno})`,
    "Check its cable and power, and replug it.",
  );
}
