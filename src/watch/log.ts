import type { Outcome } from "../apply/outcome.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import type { DeviceResult, WatchEvent } from "../generated/types.ts";
import { differs } from "../plan/changes.ts";
import { hasErrors, type Diagnostic } from "../text/diagnostic.ts";

type Extras = Partial<Pick<WatchEvent, "device" | "file" | "changes" | "diagnostics">>;

/** Words what happens as events. */
export class Log {
  readonly #onEvent: (event: WatchEvent) => void;

  constructor(onEvent: (event: WatchEvent) => void) {
    this.#onEvent = onEvent;
  }

  emit(event: WatchEvent["event"], message: string, extras: Extras = {}): void {
    const time = new Date().toISOString();
    try {
      this.#onEvent({ version: 1, kind: "watch", time, event, message, diagnostics: [], ...extras });
    } catch {
      // A listener that throws must not end the corrections, nor leave a device held.
    }
  }

  notice(diagnostics: Diagnostic[], file?: string): void {
    if (diagnostics.length === 0) return;
    if (hasErrors(diagnostics)) this.emit("failed", `${file ?? "a profile"} is not applied`, { file, diagnostics });
    else this.emit("notice", file ?? "notice", { file, diagnostics });
  }

  application(outcome: Outcome): void {
    const { file, devices } = outcome;
    if (outcome.outcome !== "applied") return this.#failure(outcome);
    this.notice(outcome.diagnostics, file);
    for (const { device, changes } of devices) {
      const label = labelOf({ identity: device });
      this.emit("applied", differs(changes) ? `applied ${file} to ${label}` : `${label} is already as ${file} says`, {
        device,
        file,
        changes,
      });
    }
  }

  correction(outcome: Outcome): void {
    const { file, devices } = outcome;
    if (outcome.outcome !== "applied") return this.#failure(outcome);
    for (const { device, changes } of devices.filter((each) => each.changes.length > 0)) {
      const label = labelOf({ identity: device });
      if (differs(changes)) this.emit("corrected", `corrected ${label}`, { device, file, changes });
      else this.emit("rewritten", `rewrote ${label} after another program began to use it`, { device, file, changes });
    }
  }

  backingOff(candidate: Candidate, control: string, milliseconds: number): void {
    const message = `backing off for ${milliseconds / 1000} s: another program keeps changing ${control} on ${labelOf(candidate)}`;
    this.emit("backing-off", message, { device: candidate.identity });
  }

  #failure({ file, outcome, devices, diagnostics }: Outcome): void {
    const differing = devices.flatMap(({ differences = [] }: DeviceResult) =>
      differences.map(({ control }) => control),
    );
    const state =
      outcome === "unrestored" ? `, and ${differing.join(", ") || "the earlier state"} could not be restored` : "";
    this.emit("failed", `could not apply ${file}${state}`, { file, diagnostics });
  }
}
