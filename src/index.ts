// The public API. Each function resolves to the document that its command prints with --json, on failure too, and
// loads its code on first use.
import type { DevicesReport, GetReport, RunReport, ShowReport, Status, TextReport } from "./generated/types.ts";
import type { Environment } from "./operations/environment.ts";
import type {
  ApplyOptions,
  CaptureOptions,
  GetOptions,
  ImportOptions,
  PlanOptions,
  SetOptions,
  ShowOptions,
  UndoOptions,
  ValidateOptions,
  WatchOptions,
} from "./options.ts";

export type {
  Change,
  ControlRecord,
  DeviceIdentity,
  DeviceResult,
  DevicesReport,
  DiagnosticRecord,
  Difference,
  GetReport,
  Profile,
  ProfileResult,
  RunReport,
  ShowReport,
  Status,
  StreamMode,
  StreamRecord,
  TextReport,
  WatchEvent,
} from "./generated/types.ts";
export type * from "./options.ts";

async function here(): Promise<Environment> {
  return (await import("./operations/environment.ts")).realEnvironment();
}

/** Lists the devices that have controls, each with a `match` that fits it alone. */
export async function devices(): Promise<DevicesReport> {
  return (await import("./operations/inspect.ts")).devices(await here());
}

/** Reads every control and mode of a device. As JSON, the report is a snapshot. */
export async function show(options: ShowOptions = {}): Promise<ShowReport> {
  return (await import("./operations/inspect.ts")).show(options, await here());
}

/** Reads the values of the named controls. */
export async function get(options: GetOptions): Promise<GetReport> {
  return (await import("./operations/get.ts")).get(options, await here());
}

/** Applies a few settings with no profile, wholly or not at all, and can save them into one. */
export async function set(options: SetOptions): Promise<RunReport> {
  return (await import("./operations/set.ts")).set(options, await here());
}

/** Writes a device's state as a profile. */
export async function capture(options: CaptureOptions = {}): Promise<TextReport> {
  return (await import("./operations/inspect.ts")).capture(options, await here());
}

/** Gives the JSON Schema of profiles, with a device's names, ranges and menu items when one is named. */
export async function schema(options: ShowOptions = {}): Promise<TextReport> {
  return (await import("./operations/inspect.ts")).schema(options, await here());
}

/** Checks profiles, and against a device's rules when one is named. */
export async function validate(options: ValidateOptions): Promise<RunReport> {
  return (await import("./operations/validate.ts")).validate(options, await here());
}

/** Finds what `apply` would change. Never writes to a device. */
export async function plan(options: PlanOptions): Promise<RunReport> {
  return (await import("./operations/plan.ts")).plan(options, await here());
}

/** Applies each profile, or saved plan, wholly or not at all. */
export async function apply(options: ApplyOptions): Promise<RunReport> {
  return (await import("./operations/apply.ts")).apply(options, await here());
}

/** Restores the state before the last apply that changed something. */
export async function undo(options: UndoOptions = {}): Promise<RunReport> {
  return (await import("./operations/undo.ts")).undo(options, await here());
}

/** Keeps devices in their profiles' state until the signal aborts. Resolves to the exit status. */
export async function watch(options: WatchOptions): Promise<Status> {
  return (await import("./operations/watch.ts")).watch(options, await here());
}

/** Turns another tool's settings into a profile. */
export async function importSettings(options: ImportOptions): Promise<TextReport> {
  return (await import("./operations/import.ts")).importSettings(options);
}
