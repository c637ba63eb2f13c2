// `set` is an apply of a profile that is made from its words.
import { runReport } from "../apply/outcome.ts";
import type { Candidate, Host } from "../device/candidate.ts";
import { chooseDevice, chooseOne } from "../discover/choose.ts";
import type { RunReport } from "../generated/types.ts";
import type { SetOptions } from "../options.ts";
import { directProfile, settingsOfValues, settingsOfWords } from "../profile/direct.ts";
import { reconcile } from "../reconcile/reconcile.ts";
import { triggerFor } from "../reconcile/triggers.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import { shorten } from "../text/words.ts";
import type { Environment } from "./environment.ts";
import { failedRun } from "./report.ts";

export async function set(options: SetOptions, environment: Environment): Promise<RunReport> {
  const { settings: asked, device = [], save } = options;
  const { host } = environment;
  const notes: Diagnostic[] = [];
  try {
    const settings = await (areWords(asked) ? settingsOfWords([asked].flat()) : settingsOfValues(asked));
    const title = shorten(["set", ...(areWords(asked) ? [asked].flat() : Object.keys(asked))].join(" "));
    const saver = save === undefined ? undefined : await (await import("./set-save.ts")).saverFor(save, host);
    const named = saver?.hasMatch && device.length === 0 ? [] : await choose([device].flat(), host, notes);
    const profile = directProfile(title, settings, saver?.entriesFor(named));
    const context = { ...environment, signal: options.signal, onWait: options.onWait, saver };
    const report = runReport("set", await reconcile([profile], { host, named }, triggerFor("set"), context));
    const whole = { ...report, diagnostics: [...notes, ...report.diagnostics] };
    return saver ? saver.report(whole) : whole;
  } catch (thrown) {
    return failedRun("set", thrown);
  }
}

function areWords(asked: SetOptions["settings"]): asked is string | readonly string[] {
  return typeof asked === "string" || Array.isArray(asked);
}

async function choose(devices: readonly string[], host: Host, notes: Diagnostic[]): Promise<Candidate[]> {
  if (devices.length === 0) return [await chooseOne(undefined, host, notes)];
  return Promise.all(devices.map((device) => chooseDevice(device, host, notes)));
}
