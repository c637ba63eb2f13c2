// From loaded files and the devices present to the work for each file.
import { profileJob } from "../apply/job.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { chooseDevice, discoverDevices } from "../discover/choose.ts";
import { assignDevices } from "../discover/scene.ts";
import { noDevice, type Assignment } from "../plan/assign.ts";
import type { LoadedFile } from "../profile/load.ts";
import { diagnosticsOf, error, hasErrors, note, type Diagnostic } from "../text/diagnostic.ts";
import { absent, ready, settled, type Gathered, type Gathering } from "./work.ts";

export async function gather(files: readonly LoadedFile[], options: Gathering): Promise<Gathered[]> {
  if (!files.some(wantsDevice)) return files.map(({ file, diagnostics }) => settled(file, diagnostics));
  try {
    const notes: Diagnostic[] = [];
    const chosen = options.devices.length > 0 ? await chooseAll(options, notes) : undefined;
    const works = await worksFor(files, chosen, options);
    return works
      .map((work) => (options.contest === false ? work : refuseShared(work, works)))
      .map((work) => ({ ...work, diagnostics: [...notes, ...work.diagnostics] }));
  } catch (thrown) {
    const problems = diagnosticsOf(thrown);
    return files.map((file) => withoutDevices(file, wantsDevice(file) ? problems : [], options));
  }
}

function wantsDevice({ profile, savedPlan }: LoadedFile): boolean {
  return profile !== undefined || savedPlan !== undefined;
}

async function chooseAll({ devices, host }: Gathering, notes: Diagnostic[]): Promise<Candidate[]> {
  const chosen = new Map<string | undefined, Candidate>();
  for (const device of devices) {
    const candidate = await chooseDevice(device, host, notes);
    chosen.set(candidate.recording ?? candidate.identity.path, candidate);
  }
  return [...chosen.values()];
}

async function worksFor(
  files: readonly LoadedFile[],
  chosen: Candidate[] | undefined,
  options: Gathering,
): Promise<Gathered[]> {
  const profiles = files.flatMap(({ profile }) => profile ?? []);
  const assignments = await assignDevices(profiles, { ...options, chosen });
  const nothingFits = assignments.length === 0 && !files.some(({ savedPlan }) => savedPlan);
  // An error lists every device, also those that no match led to.
  const mustExplain = !options.ifPresent && assignments.some(({ missing }) => missing.length > 0);
  const present = mustExplain ? await discoverDevices(options.host) : [];
  const workFor = async (file: LoadedFile): Promise<Gathered | Gathered[]> => {
    if (file.savedPlan) return (await import("./saved-plan.ts")).savedWork(file.savedPlan, chosen, options);
    if (!file.profile) return settled(file.file, file.diagnostics);
    const assignment = assignments.find(({ profile }) => profile === file.profile);
    if (assignment) return assigned(file, assignment, present, options);
    return nothingFits ? unfitting(file, chosen ?? [], options) : leftOut(file, options);
  };
  return (await Promise.all(files.map(workFor))).flat();
}

function assigned(
  { file, diagnostics: own }: LoadedFile,
  assignment: Assignment,
  present: readonly Candidate[],
  options: Gathering,
): Gathered {
  const diagnostics = [...own, ...assignment.diagnostics];
  if (hasErrors(assignment.diagnostics)) return settled(file, diagnostics);
  const absences = assignment.missing.map((entry) => noDevice(entry, file, present));
  if (absences.length > 0) return absent(file, diagnostics, absences, options);
  // Optional entries hold up no other, but a file with no device at all has nothing to hold up.
  if (assignment.targets.length === 0 && !assignment.diagnostics.some(({ code }) => code === "overridden")) {
    return { ...settled(file, diagnostics), worthWaiting: !hasErrors(diagnostics) };
  }
  const jobs = assignment.targets.map(({ candidate, entry }) => profileJob(candidate, entry.layers, options.rewrite));
  return ready(file, jobs, diagnostics);
}

/** Another file fits the -d device, and this one does not. */
function leftOut({ file, diagnostics }: LoadedFile, { ifPresent }: Gathering): Gathered {
  const told = ifPresent ? [] : [note("skipped", `${file} is left out: its match fits no device named with -d`)];
  return settled(file, [...diagnostics, ...told]);
}

/** No file fits the -d device. */
function unfitting(
  { file, profile, diagnostics }: LoadedFile,
  chosen: readonly Candidate[],
  options: Gathering,
): Gathered {
  const entries = profile?.entries ?? [];
  const absences = options.ifPresent
    ? [error("no-device", `no profile fits ${chosen.map(labelOf).join(" or ")}`)]
    : entries.map((entry) => noDevice(entry, file, chosen, "Name another device with -d"));
  // udev makes a link a moment after the kernel makes its node.
  const worthWaiting = !chosen[0]?.recording && entries.some(({ match }) => match.path !== undefined);
  return { ...absent(file, diagnostics, absences, options), worthWaiting };
}

/** -d named no usable device, or none could be looked for. */
function withoutDevices({ file, diagnostics }: LoadedFile, problems: Diagnostic[], options: Gathering): Gathered {
  const isAbsence = ({ code }: Diagnostic): boolean =>
    code === "no-device" || (code === "metadata-node" && options.ifPresent === true);
  return problems.some(isAbsence)
    ? absent(file, diagnostics, problems, options)
    : settled(file, [...diagnostics, ...problems]);
}

/** Profiles settle a contest by their matches. A saved plan has none, so it may share no device. */
function refuseShared(work: Gathered, works: readonly Gathered[]): Gathered {
  for (const { candidate } of work.jobs.filter((job) => !job.candidate.recording)) {
    const wantsIt = ({ jobs }: Gathered): boolean =>
      jobs.some((job) => job.candidate.identity.path === candidate.identity.path);
    const rival = works.find((other) => other !== work && wantsIt(other));
    if (!rival) continue;
    const summary = `${work.file} and ${rival.file} are both for ${labelOf(candidate)}`;
    return settled(work.file, [...work.diagnostics, error("ambiguous-profile", summary, "Apply one of them.")]);
  }
  return work;
}
