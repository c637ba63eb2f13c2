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

export async function gather(files: readonly LoadedFile[], options: Gathering): Promise<Gathered[]> {
  const live = files.filter(({ profile, savedPlan }) => profile || savedPlan);
  if (live.length === 0) return files.map(withoutDevice);
  try {
    const notes: Diagnostic[] = [];
    const chosen = options.devices.length > 0 ? await chooseAll(options, notes) : undefined;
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
        return [nothingFits ? unfitting(file, file.profile, chosen ?? [], options) : leftOut(file, options)];
      }),
    );
    const all = works.flat().map((work) => ({ ...work, diagnostics: [...notes, ...work.diagnostics] }));
    return options.contest === false ? all : all.map((work) => refuseShared(work, all));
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

async function chooseAll({ devices, host }: Gathering, notes: Diagnostic[]): Promise<Candidate[]> {
  const chosen = new Map<string | undefined, Candidate>();
  for (const device of devices) {
    const candidate = await chooseDevice(device, host, notes);
    chosen.set(candidate.recording ?? candidate.identity.path, candidate);
  }
  return [...chosen.values()];
}

function withoutDevice({ file, diagnostics }: Pick<LoadedFile, "file" | "diagnostics">): Gathered {
  return { file, jobs: [], diagnostics, settled: hasErrors(diagnostics) ? "refused" : "skipped" };
}

async function assigned(
  file: LoadedFile,
  { targets, missing, ...assignment }: Assignment,
  everyDevice: () => Promise<Candidate[]>,
  options: Gathering,
): Promise<Gathered> {
  const diagnostics = [...file.diagnostics, ...assignment.diagnostics];
  if (hasErrors(assignment.diagnostics)) return withoutDevice({ ...file, diagnostics });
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
  return jobs.length > 0 ? { file, jobs, diagnostics } : withoutDevice({ file, diagnostics });
}

function leftOut({ file, diagnostics }: LoadedFile, { ifPresent }: Gathering): Gathered {
  const told = ifPresent ? [] : [note("skipped", `${file} is left out: its match fits no device named with -d`)];
  return withoutDevice({ file, diagnostics: [...diagnostics, ...told] });
}

/** Profiles settle a contest by their matches. A saved plan has none, so it may share no device. */
function refuseShared(work: Gathered, works: readonly Gathered[]): Gathered {
  const shared = ({ jobs }: Gathered): Candidate | undefined =>
    jobs.find(
      ({ candidate }) =>
        !candidate.recording && work.jobs.some((job) => job.candidate.identity.path === candidate.identity.path),
    )?.candidate;
  const rival = works.find((other) => other !== work && shared(other));
  const device = rival && shared(rival);
  if (!rival || !device) return work;
  const clash = error(
    "ambiguous-profile",
    `${work.file} and ${rival.file} are both for ${labelOf(device)}`,
    "Apply one of them.",
  );
  return withoutDevice({ file: work.file, diagnostics: [...work.diagnostics, clash] });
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
  if (hasErrors(diagnostics)) return withoutDevice({ file, diagnostics });
  const told = ifPresent ? problems.map(({ code, summary }) => note(code, summary)) : problems;
  return {
    file,
    jobs: [],
    diagnostics: [...diagnostics, ...told],
    settled: ifPresent ? "skipped" : "no-device",
    worthWaiting: true,
  };
}
