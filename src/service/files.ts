// The service's files on disk: what is there, what must change, and changing it.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { orUndefined, reasonOf } from "../files/errors.ts";
import { replaceFile } from "../files/write.ts";
import type { ServiceFile } from "../generated/types.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { everyFile, MARKER, PACKAGE_UNIT_FOLDER, type FileOrLink } from "./layout.ts";
import { folderIn, withParents, type System } from "./system.ts";
import { WATCH_UNIT } from "./units.ts";

export interface InstalledFiles {
  /** What an install wrote, as it is now. */
  ours: FileOrLink[];
  /** The paths where something else has taken one of our names. */
  foreign: string[];
  /** The Debian package is installed, with units of its own. */
  hasPackage: boolean;
}

/** Throws Refusal when it cannot tell. */
export function readInstalledFiles(system: System): InstalledFiles {
  const present = everyFile().filter(({ path }) => orUndefined(() => fs.lstatSync(placeOf(system, path))));
  const files = present.flatMap(({ path, target }) => (target === undefined ? ownFile(system, path) : []));
  // A link belongs to whoever wrote its unit.
  const isOurUnit = (unit: string): boolean => has(files, unit) || !has(present, unit);
  const links = present.flatMap(({ path, target: unit }): FileOrLink[] => {
    if (unit === undefined) return [];
    const target = targetOf(system, path);
    const isOurs = target === unit ? isOurUnit(unit) : target === `${PACKAGE_UNIT_FOLDER}/${basename(unit)}`;
    return target && isOurs ? [{ path, target }] : [];
  });
  const ours = [...files, ...links];
  return {
    ours,
    foreign: present.map(({ path }) => path).filter((path) => !has(ours, path)),
    hasPackage: fs.existsSync(join(system.root, PACKAGE_UNIT_FOLDER, WATCH_UNIT)),
  };
}

export function has(files: readonly { path: string }[], path: string): boolean {
  return files.some((file) => file.path === path);
}

/** Removals come first, with the links and the rule ahead of the units that they start. */
export function changesFor({ ours }: InstalledFiles, wanted: readonly FileOrLink[]): ServiceFile[] {
  const removals = ours.filter(({ path }) => !has(wanted, path)).reverse();
  return [
    ...removals.map(({ path }): ServiceFile => ({ path, action: "remove" })),
    ...wanted.map((file): ServiceFile => {
      const now = ours.find(({ path }) => path === file.path);
      return {
        ...file,
        action: !now ? "create" : now.text === file.text && now.target === file.target ? "keep" : "update",
      };
    }),
  ];
}

/** Throws Refusal when it fails. */
export function changeFile(system: System, { path, action, text, target }: ServiceFile): void {
  if (action === "keep") return;
  const place = placeOf(system, path);
  if (action !== "remove") makeFolder(system, dirname(path));
  writing(place, () => {
    if (target !== undefined && action === "update") fs.unlinkSync(place);
    if (target !== undefined) return fs.symlinkSync(target, place);
    if (text === undefined) return fs.unlinkSync(place);
    replaceFile(place, text);
    fs.chmodSync(place, 0o644);
  });
  if (action === "remove" && dirname(path).endsWith(".wants")) removeIfEmpty(system, dirname(path));
}

/** Readable by all whatever the umask, since status needs no root. Throws Refusal when it fails. */
export function makeFolder(system: System, folder: string): void {
  const missing = withParents(folderIn(system, folder)).filter((each) => !fs.existsSync(each));
  for (const each of missing.reverse()) {
    writing(each, () => {
      fs.mkdirSync(each);
      fs.chmodSync(each, 0o755);
    });
  }
}

export function removeIfEmpty(system: System, folder: string): void {
  orUndefined(() => fs.rmdirSync(folderIn(system, folder)));
}

function placeOf(system: System, path: string): string {
  return join(folderIn(system, dirname(path)), basename(path));
}

function ownFile(system: System, path: string): FileOrLink[] {
  const place = placeOf(system, path);
  if (!fs.lstatSync(place).isFile()) return [];
  try {
    const text = fs.readFileSync(place, "utf8");
    return text.startsWith(MARKER) ? [{ path, text }] : [];
  } catch (thrown) {
    throw new Refusal(error("unreadable", `cannot read ${place}: ${reasonOf(thrown)}`, "Run it with sudo."));
  }
}

function targetOf(system: System, path: string): string | undefined {
  const written = orUndefined(() => fs.readlinkSync(placeOf(system, path)));
  // On Debian 12, systemctl enable reaches /usr/lib through the link /lib.
  return written && resolve(dirname(path), written).replace(/^\/lib\//, "/usr/lib/");
}

function writing(place: string, change: () => void): void {
  try {
    change();
  } catch (thrown) {
    const fix = "Check that its folder has room and is writable for this user, then run this command again.";
    throw new Refusal(error("unwritable", `cannot change ${place}: ${reasonOf(thrown)}`, fix));
  }
}
