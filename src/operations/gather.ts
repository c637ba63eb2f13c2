// From loaded files and the devices present to the work for each file.
import { profileJob } from "../apply/job.ts";
import type { Work } from "../apply/outcome.ts";
import { labelOf, type Candidate, type Host } from "../device/candidate.ts";
import { noDevice, type Assignment } from "../plan/assign.ts";
import type { LoadedFile } from "../profile/load.ts";
import type { LoadedProfile } from "../profile/profile.ts";
import { diagnosticsOf, error, hasErrors, note, type Diagnostic } from "../text/diagnostic.ts";
import { chooseDevice, discoverDevices } from "../discover/choose.ts";
import { assignDevices } from "../discover/scene.ts";

export interface Gathering {
  host: Host;
  devices: readonly string[];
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

interface Choice {
  chosen?: Candidate[];
  notes: Diagnostic[];
}

export async function gather(files: readonly LoadedFile[], options: Gathering): Promise<Gathered[]> {
  // A recording can come through a pipe, which can be read only once.
  let choice: Promise<Choice> | undefined;
  const choose = (): Promise<Choice> => (choice ??= chooseAll(options));
  // A file with a slip in one setting is refused and claims no device. Its other settings are still checked, to report all at once.
  const withChecks = async (work: Gathered): Promise<Gathered> => {
    const file = files.find((each) => each.file === work.file);
    if (!file?.remainder) return work;
    const [rest] = await gatherSound([{ ...file, profile: file.remainder, diagnostics: [] }], choose, {
      ...options,
      ifPresent: true,
    });
    return rest && !rest.settled ? { ...work, jobs: rest.jobs, settled: undefined } : work;
  };
  return Promise.all((await gatherSound(files, choose, options)).map(withChecks));
}

async function gatherSound(
  files: readonly LoadedFile[],
  choose: () => Promise<Choice>,
  options: Gathering,
): Promise<Gathered[]> {
  const live = files.filter(({ profile, savedPlan }) => profile || savedPlan);
  if (live.length === 0) return files.map(withoutDevice);
  try {
    const { chosen, notes } = await choose();
    const profiles = files.flatMap(({ profile }) => profile ?? []);
    const assignments = await assignDevices(profiles, { ...options, chosen });
    const nothingFits = assignments.length === 0 && !files.some(({ savedPlan }) => savedPlan);
    let listed: Promise<Candidate[]> | undefined;
    const everyDevice = (): Promise<Candidate[]> => (listed ??= discoverDevices(options.host));
    const works = await Promise.all(
      files.map(async (file): Promise<Gathered[]> => {
        if (file.savedPlan) return (await import("./saved-plan.ts")).savedWork(file.savedPlan, chosen, options);
        if (!file.profile) return [withoutDevice(file)];
        const assignment = assignments.find(({ profile }) => profile === file.profile);
        if (assignment) return [await assigned(file, assignment, everyDevice, options)];
        return [nothingFits ? unfitting(file, file.profile, chosen ?? [], options) : withoutDevice(file)];
      }),
    );
    return works.flat().map((work) => ({ ...work, diagnostics: [...notes, ...work.diagnostics] }));
  } catch (thrown) {
    const problems = diagnosticsOf(thrown);
    const missing = problems.some(
      ({ code }) => code === "no-device" || (code === "metadata-node" && options.ifPresent),
    );
    const failed = (file: LoadedFile): Gathered =>
      missing
        ? absent(file.file, file.diagnostics, problems, options)
        : { file: file.file, jobs: [], diagnostics: [...file.diagnostics, ...problems], settled: "refused" };
    return files.map((file) => (live.includes(file) ? failed(file) : withoutDevice(file)));
  }
}

async function chooseAll({ devices, host }: Gathering): Promise<Choice> {
  const notes: Diagnostic[] = [];
  const chosen = new Map<string | undefined, Candidate>();
  for (const device of devices) {
    const candidate = await chooseDevice(device, host, notes);
    chosen.set(candidate.recording ?? candidate.identity.path, candidate);
  }
  return { chosen: chosen.size > 0 ? [...chosen.values()] : undefined, notes };
}

function withoutDevice({ file, diagnostics }: LoadedFile): Gathered {
  return { file, jobs: [], diagnostics, settled: hasErrors(diagnostics) ? "refused" : "skipped" };
}

async function assigned(
  file: LoadedFile,
  { targets, missing, ...assignment }: Assignment,
  everyDevice: () => Promise<Candidate[]>,
  options: Gathering,
): Promise<Gathered> {
  const diagnostics = [...file.diagnostics, ...assignment.diagnostics];
  if (hasErrors(diagnostics)) return withoutDevice({ ...file, diagnostics });
  if (missing.length > 0) {
    const present = options.ifPresent ? [] : await everyDevice();
    return absent(
      file.file,
      diagnostics,
      missing.map((entry) => noDevice(entry, file.file, present)),
      options,
    );
  }
  return ready(
    file.file,
    targets.map(({ candidate, entry }) => profileJob(candidate, entry.layers, options.rewrite)),
    diagnostics,
  );
}

export function ready(file: string, jobs: Work["jobs"], diagnostics: Diagnostic[]): Gathered {
  // udev sets a new node's permissions a moment after the kernel makes it.
  const problems = jobs.flatMap(({ candidate }) => candidate.problem ?? []);
  if (problems.length > 0)
    return { file, jobs: [], diagnostics: [...diagnostics, ...problems], settled: "refused", worthWaiting: true };
  return { file, jobs, diagnostics, ...(jobs.length === 0 ? { settled: "skipped" } : {}) };
}

function unfitting(
  file: LoadedFile,
  { entries }: LoadedProfile,
  chosen: readonly Candidate[],
  options: Gathering,
): Gathered {
  const summary = `no profile fits ${chosen.map(labelOf).join(" or ")}`;
  const problems = options.ifPresent
    ? [error("no-device", summary)]
    : entries.map((entry) => noDevice(entry, file.file, chosen));
  return {
    ...absent(file.file, file.diagnostics, problems, options),
    // udev makes a link a moment after the kernel makes its node.
    worthWaiting: !chosen[0]?.recording && entries.some(({ match }) => match.path !== undefined),
  };
}

export function absent(
  file: string,
  diagnostics: Diagnostic[],
  problems: Diagnostic[],
  { ifPresent }: Gathering,
): Gathered {
  const told = ifPresent ? problems.map(({ code, summary }) => note(code, summary)) : problems;
  return {
    file,
    jobs: [],
    diagnostics: [...diagnostics, ...told],
    settled: ifPresent ? "skipped" : "no-device",
    worthWaiting: true,
  };
}
