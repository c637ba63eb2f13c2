// `set` is an apply of a profile that is made from its words.
import type { RunReport } from "../generated/types.ts";
import type { SetOptions } from "../options.ts";
import { directProfile, settingsOfValues, settingsOfWords } from "../profile/direct.ts";
import type { LoadedFile } from "../profile/load.ts";
import { shorten } from "../text/words.ts";
import { applyEach } from "./commit.ts";
import type { Environment } from "./environment.ts";
import { gather } from "./gather.ts";
import { reported, runReport } from "./report.ts";

export async function set(options: SetOptions, environment: Environment): Promise<RunReport> {
  const { settings: asked, device = [] } = options;
  const words = areWords(asked) ? [asked].flat() : undefined;
  const title = shorten(["set", ...(words ?? Object.keys(asked))].join(" "));
  const report = await reported("set", async (diagnostics) => {
    const settings = await (areWords(asked) ? settingsOfWords([asked].flat()) : settingsOfValues(asked));
    const devices = [device].flat();
    const run = await applyOne(directProfile(title, settings), devices, options, environment);
    diagnostics.push(...run.diagnostics);
    return run;
  });
  return { changed: false, results: [], ...report };
}

function areWords(asked: SetOptions["settings"]): asked is string | readonly string[] {
  return typeof asked === "string" || Array.isArray(asked);
}

async function applyOne(
  file: LoadedFile,
  devices: readonly string[],
  options: SetOptions,
  environment: Environment,
): Promise<RunReport> {
  const works = await gather([file], { host: environment.host, devices });
  return runReport("set", await applyEach(works, { ...environment, signal: options.signal, onWait: options.onWait }));
}
