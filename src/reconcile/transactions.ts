// From files and the devices present to a transaction for each file, or the reason why it has none.
import type { Pending } from "../apply/commit.ts";
import { untouched, type Outcome } from "../apply/outcome.ts";
import { Transaction } from "../apply/transaction.ts";
import { labelOf, type Candidate } from "../device/candidate.ts";
import { assignDevices } from "../discover/assign.ts";
import { chooseDevice, discoverDevices, MetadataNode } from "../discover/choose.ts";
import { noDevice, type Assignment } from "../plan/assign.ts";
import type { LoadedFile } from "../profile/load.ts";
import { diagnosticsOf, error, hasErrors, NoDevice, note, type Diagnostic } from "../text/diagnostic.ts";
import { profilePlanner } from "./profile-planner.ts";
import { absent, transactionOn, type Devices, type Request } from "./request.ts";
import type { Trigger } from "./triggers.ts";

export async function transactionsFor(request: Request): Promise<Pending[]> {
  const { profiles, devices, trigger } = request;
  const isWanted = ({ file }: { file: string }): boolean => trigger.only?.(file) ?? true;
  if (!profiles.some(wantsDevice)) return profiles.filter(isWanted).map((file) => unusable(file, trigger));
  try {
    const notes: Diagnostic[] = [];
    const chosen = await chooseNamed(devices, notes);
    const noted = profiles.map((file) => ({ ...file, diagnostics: [...notes, ...file.diagnostics] }));
    const files = await assignFiles({ ...request, profiles: noted }, chosen);
    return files.map((file) => (devices.contest === false ? file : refuseShared(file, files))).filter(isWanted);
  } catch (thrown) {
    // -d named no usable device, or none could be looked for.
    const problems = diagnosticsOf(thrown);
    const isAbsence = thrown instanceof NoDevice || (thrown instanceof MetadataNode && trigger.absent !== "error");
    return profiles.filter(isWanted).map((each) => {
      const { file, diagnostics } = each;
      if (!wantsDevice(each)) return unusable(each, trigger);
      return isAbsence ? absent(file, diagnostics, problems, trigger) : untouched(file, [...diagnostics, ...problems]);
    });
  }
}

function wantsDevice({ profile, savedPlan }: LoadedFile): boolean {
  return profile !== undefined || savedPlan !== undefined;
}

async function chooseNamed({ named = [], host }: Devices, notes: Diagnostic[]): Promise<Candidate[] | undefined> {
  const chosen = new Map<string | undefined, Candidate>();
  for (const device of named) {
    const candidate = typeof device === "string" ? await chooseDevice(device, host, notes) : device;
    chosen.set(candidate.recording ?? candidate.identity.path, candidate);
  }
  return chosen.size > 0 ? [...chosen.values()] : undefined;
}

async function assignFiles(request: Request, chosen: Candidate[] | undefined): Promise<Pending[]> {
  const { profiles: files, devices, trigger } = request;
  const profiles = files.flatMap(({ profile }) => profile ?? []);
  const assignments = await assignDevices(profiles, { ...devices, chosen, announced: trigger.announced });
  const nothingFits = assignments.length === 0 && !files.some(({ savedPlan }) => savedPlan);
  // An error lists every device, also those that no match led to.
  const mustExplain = trigger.absent === "error" && assignments.some(({ missing }) => missing.length > 0);
  const present = mustExplain ? await discoverDevices(devices.host) : [];
  const assignFile = async (file: LoadedFile): Promise<Pending | Pending[]> => {
    if (file.savedPlan) {
      return (await import("./saved-plan.ts")).savedTransactions(file.savedPlan, file.diagnostics, chosen, request);
    }
    if (!file.profile) return unusable(file, trigger);
    const assignment = assignments.find(({ profile }) => profile === file.profile);
    if (!assignment) return nothingFits ? unfitting(file, chosen ?? [], trigger) : leftOut(file, trigger);
    const onChosen = assignment.targets.filter(({ candidate }) => chosen?.includes(candidate));
    const part = trigger.partial ? { ...assignment, targets: onChosen, missing: [] } : assignment;
    return assigned(file, part, present, request);
  };
  return (await Promise.all(files.map(assignFile))).flat();
}

function assigned(
  { file, diagnostics: own }: LoadedFile,
  { targets, missing, overridden, ambiguous, diagnostics: found }: Assignment,
  present: readonly Candidate[],
  { trigger, context }: Request,
): Pending {
  const diagnostics = [...own, ...found];
  if (hasErrors(found)) return untouched(file, diagnostics, { noDevice: ambiguous ? "ambiguous" : undefined });
  const absences = missing.map((entry) => noDevice(entry, file, present));
  if (absences.length > 0) return absent(file, diagnostics, absences, trigger);
  if (overridden.length > 0 && (trigger.required || targets.length === 0)) {
    const fix = "Wait for the file that overrides it instead, or change one of the two matches.";
    const told = trigger.required ? [error("not-applied", `${file} is overridden by another file`, fix)] : [];
    return untouched(file, [...diagnostics, ...told], { noDevice: "overridden" });
  }
  // Optional entries hold up no other, but a file with no device at all has nothing to hold up.
  if (targets.length === 0) return absent(file, diagnostics, [], { ...trigger, absent: "nothing" });
  const planners = targets.map(({ candidate, entry }) => profilePlanner(candidate, entry.layers, trigger));
  return transactionOn(file, planners, diagnostics, context);
}

/** It is broken, or only a base, or no profile at all. */
function unusable({ file, diagnostics }: LoadedFile, { required }: Trigger): Outcome {
  const fix = "A file that is only a base, or may be one, goes to no device. Give it a match.";
  const told = required && !hasErrors(diagnostics) ? [error("not-applied", `${file} is left out`, fix)] : [];
  return untouched(file, [...diagnostics, ...told], { noDevice: "unusable" });
}

/** Another file fits the -d device, and this one does not. */
function leftOut({ file, diagnostics }: LoadedFile, trigger: Trigger): Outcome {
  const told = note("skipped", `${file} is left out: its match fits no device named with -d`);
  return untouched(file, [...diagnostics, ...(trigger.absent === "error" ? [told] : [])], { noDevice: "elsewhere" });
}

/** No file fits the -d device. */
function unfitting(
  { file, profile, diagnostics }: LoadedFile,
  chosen: readonly Candidate[],
  trigger: Trigger,
): Outcome {
  const entries = profile?.entries ?? [];
  const absences =
    trigger.absent === "error"
      ? entries.map((entry) => noDevice(entry, file, chosen, "Name another device with -d"))
      : [error("no-device", `no profile fits ${chosen.map(labelOf).join(" or ")}`)];
  // udev makes a link a moment after the kernel makes its node.
  const awaitsDevice = !chosen[0]?.recording && entries.some(({ match }) => match.path !== undefined);
  return { ...absent(file, diagnostics, absences, trigger), awaitsDevice };
}

/** Profiles settle a contest by their matches. A saved plan has none, so it may share no device. */
function refuseShared(own: Pending, files: readonly Pending[]): Pending {
  if (!(own instanceof Transaction)) return own;
  for (const { candidate } of own.devices.filter((device) => !device.candidate.recording)) {
    const wantsIt = (other: Pending): boolean =>
      other instanceof Transaction &&
      other.devices.some((device) => device.candidate.identity.path === candidate.identity.path);
    const rival = files.find((other) => other !== own && wantsIt(other));
    if (!rival) continue;
    const summary = `${own.file} and ${rival.file} are both for ${labelOf(candidate)}`;
    return untouched(own.file, [
      ...own.outcome().diagnostics,
      error("ambiguous-profile", summary, "Apply one of them."),
    ]);
  }
  return own;
}
