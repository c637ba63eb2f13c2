// The last result of each profile, for status: one small file each, so that units never overwrite each other's.
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Outcome } from "../apply/outcome.ts";
import { STATUS } from "../apply/status.ts";
import { labelOf } from "../device/candidate.ts";
import { orUndefined } from "../files/errors.ts";
import { replaceFile } from "../files/write.ts";
import type { LastResult, WatchEvent } from "../generated/types.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { toJson } from "../text/escape.ts";
import { listOf } from "../text/words.ts";

type Cause = "install" | "device" | "resume" | "profile" | "watch";

const ENDING = ".json";

/** Losing a result, on a full or read-only disk, never fails an apply. */
export class Results {
  readonly #folder: string;

  constructor(stateFolder: string) {
    this.#folder = join(stateFolder, "results");
  }

  read(file: string): LastResult | undefined {
    try {
      const { time, cause, succeeded, message } = JSON.parse(readFileSync(this.#pathOf(file), "utf8")) as LastResult;
      const whole = [time, cause, message].every((text) => typeof text === "string") && typeof succeeded === "boolean";
      return whole ? { time, cause, succeeded, message } : undefined;
    } catch {
      return undefined;
    }
  }

  /** A file that was not this run's business keeps its result. */
  recordOutcome(cause: Cause, { file, status, outcome, devices, diagnostics }: Outcome): void {
    if (outcome === "skipped") return;
    const labels = listOf(
      devices.map(({ device }) => labelOf({ identity: device })),
      "and",
    );
    const succeeded = status === STATUS.done;
    this.#save(file, cause, succeeded, succeeded ? `applied to ${labels}` : (firstError(diagnostics) ?? outcome));
  }

  /** Routine corrections are left out, to spare the disk. */
  recordEvent({ event, file, device, message, diagnostics }: WatchEvent): void {
    if (file === undefined) return;
    const recovered = (event === "corrected" || event === "rewritten") && this.read(file)?.succeeded === false;
    if (event === "failed") this.#save(file, "watch", false, firstError(diagnostics) ?? message);
    else if (device && (event === "applied" || recovered)) {
      this.#save(file, "watch", true, `applied to ${labelOf({ identity: device })}`);
    }
  }

  clear(): void {
    orUndefined(() => rmSync(this.#folder, { recursive: true, force: true }));
  }

  #save(file: string, cause: Cause, succeeded: boolean, message: string): void {
    const result: LastResult = { time: new Date().toISOString(), cause, succeeded, message };
    orUndefined(() => {
      if (mkdirSync(this.#folder, { recursive: true })) chmodSync(this.#folder, 0o755);
      this.#forgetRemoved(dirname(file));
      replaceFile(this.#pathOf(file), `${toJson(result)}\n`);
      chmodSync(this.#pathOf(file), 0o644);
    });
  }

  #forgetRemoved(profileFolder: string): void {
    for (const name of readdirSync(this.#folder).filter((each) => each.endsWith(ENDING))) {
      if (!existsSync(join(profileFolder, basename(name, ENDING)))) rmSync(join(this.#folder, name), { force: true });
    }
  }

  #pathOf(file: string): string {
    return join(this.#folder, basename(file) + ENDING);
  }
}

function firstError(diagnostics: readonly Diagnostic[]): string | undefined {
  return diagnostics.find(({ severity }) => severity === "error")?.summary;
}
