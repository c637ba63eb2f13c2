// The forms that one file's work can take.
import type { Job } from "../apply/job.ts";
import type { Work } from "../apply/outcome.ts";
import type { Host } from "../device/candidate.ts";
import { hasErrors, note, type Diagnostic } from "../text/diagnostic.ts";

export interface Gathering {
  host: Host;
  devices: readonly string[];
  /** udev named the device, and no person did. */
  triggered?: boolean;
  ifPresent?: boolean;
  rewrite?: boolean;
  /** Off in validate, which checks a profile even where a more specific one would win. */
  contest?: boolean;
}

export interface Gathered extends Work {
  /** A device may yet come for it, or become readable. */
  worthWaiting?: boolean;
}

/** Refused when there are errors, else skipped. */
export function settled(file: string, diagnostics: Diagnostic[]): Gathered {
  return { file, jobs: [], diagnostics, settled: hasErrors(diagnostics) ? "refused" : "skipped" };
}

export function ready(file: string, jobs: Job[], diagnostics: Diagnostic[]): Gathered {
  // udev sets a new node's permissions a moment after the kernel makes it.
  const problems = jobs.flatMap(({ candidate }) => candidate.problem ?? []);
  if (problems.length > 0) return { ...settled(file, [...diagnostics, ...problems]), worthWaiting: true };
  return jobs.length > 0 ? { file, jobs, diagnostics } : settled(file, diagnostics);
}

/** `absences` say which devices are missing. A file with errors of its own is refused instead. */
export function absent(
  file: string,
  diagnostics: Diagnostic[],
  absences: Diagnostic[],
  { ifPresent }: Gathering,
): Gathered {
  if (hasErrors(diagnostics)) return settled(file, diagnostics);
  const told = ifPresent ? absences.map(({ code, summary }) => note(code, summary)) : absences;
  return {
    ...settled(file, [...diagnostics, ...told]),
    settled: ifPresent ? "skipped" : "no-device",
    worthWaiting: true,
  };
}
