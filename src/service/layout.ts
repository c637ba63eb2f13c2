// Where the service's files go: under /etc from `service install`, and under /usr/lib from the Debian package.
import type { ServiceMode } from "../generated/types.ts";
import * as units from "./units.ts";
import type { Program, Unit } from "./units.ts";

/** A file with its text, or a link that enables a unit. */
export type FileOrLink =
  { path: string; text: string; target?: undefined } | { path: string; text?: undefined; target: string };

export const UNIT_FOLDER = "/etc/systemd/system";
export const RULE_PATH = "/etc/udev/rules.d/90-camstate.rules";
export const WATCH_LINK = `${UNIT_FOLDER}/multi-user.target.wants/${units.WATCH_UNIT}`;
/** How a file of ours begins, in every release. One without it is never replaced or removed. */
export const MARKER = "# Written by camstate service install";

export const PACKAGE_HOME = "/usr/lib/camstate";
export const PACKAGE_UNIT_FOLDER = "/usr/lib/systemd/system";
export const PACKAGED_PROGRAM: Program = { node: "/usr/bin/node", camstate: `${PACKAGE_HOME}/dist/camstate.cjs` };

/** Only dpkg may remove the package's units, so uninstall turns them off with this. */
export const OFF_SWITCH = {
  path: "/etc/camstate.disabled",
  text: `${MARKER} or uninstall.\n# While it exists, the package applies no profile. To undo: sudo camstate service install\n`,
};

const HEADER = `${MARKER}, which replaces it; uninstall removes it.\n`;
const ON_ARRIVAL = [units.ARRIVALS_SERVICE, units.ARRIVALS_SOCKET, units.DEVICE];

/** For a camstate from npm. Units come before the links and the rule that start them. */
export function filesFor(mode: ServiceMode, program: Program): FileOrLink[] {
  const files = [units.RESUME, units.PROFILE, ...(mode === "watch" ? [units.WATCH] : ON_ARRIVAL)].flatMap((unit) => [
    { path: `${UNIT_FOLDER}/${unit.name}`, text: HEADER + units.textOf(unit, program) + units.installSection(unit) },
    ...linksTo(unit, UNIT_FOLDER),
  ]);
  return mode === "watch" ? files : [...files, { path: RULE_PATH, text: HEADER + units.RULE }];
}

/** All that the packaged camstate needs under /etc. */
export function filesBesidePackage(mode: ServiceMode): FileOrLink[] {
  return mode === "watch" ? [{ path: WATCH_LINK, target: `${PACKAGE_UNIT_FOLDER}/${units.WATCH_UNIT}` }] : [];
}

/** Every place under /etc that an install or an uninstall writes to. */
export function everyFile(): FileOrLink[] {
  const all = [OFF_SWITCH, ...filesFor("udev", PACKAGED_PROGRAM), ...filesFor("watch", PACKAGED_PROGRAM)];
  return [...new Map(all.map((file) => [file.path, file])).values()];
}

/**
 * What the package holds. Nothing runs twice beside an install from npm: a file under /etc hides the one of its name
 * here, and the devices' units yield to a watcher, whoever enabled it.
 */
export function packagedFiles(): FileOrLink[] {
  const unlessOff = `ConditionPathExists=!${OFF_SWITCH.path}`;
  const file = (unit: Unit, conditions: string[] = [], end = ""): FileOrLink => ({
    path: `${PACKAGE_UNIT_FOLDER}/${unit.name}`,
    text: units.textOf({ ...unit, about: [...unit.about, DOCUMENTATION, ...conditions] }, PACKAGED_PROGRAM) + end,
  });
  return [
    file(units.RESUME, [unlessOff]),
    ...linksTo(units.RESUME, PACKAGE_UNIT_FOLDER),
    file(units.PROFILE),
    file(units.WATCH, [], units.installSection(units.WATCH)),
    file(units.ARRIVALS_SERVICE),
    file(units.ARRIVALS_SOCKET),
    file(units.DEVICE, [unlessOff, `ConditionPathIsSymbolicLink=!${WATCH_LINK}`]),
    { path: RULE_PATH.replace("/etc/", "/usr/lib/"), text: units.RULE },
  ];
}

const DOCUMENTATION = "Documentation=man:camstate(1)";

function linksTo({ name, wantedBy }: Unit, folder: string): FileOrLink[] {
  return wantedBy.map((target) => ({ path: `${folder}/${target}.wants/${name}`, target: `${folder}/${name}` }));
}
