// Whether units can, and should, run this Node.js and this camstate.
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";
import { orUndefined } from "../files/errors.ts";
import { realPath } from "../profile/read.ts";
import { error, warning, type Diagnostic } from "../text/diagnostic.ts";
import { printable } from "../text/escape.ts";
import { isHomeContent, prefixWithLibraries } from "./node-path.ts";
import { isWithin, withParents, type System } from "./system.ts";
import type { Program } from "./units.ts";

const TEMPORARY_FOLDERS = ["/tmp", "/var/tmp", "/run", "/dev"];
/** Besides control characters: systemd runs no program with these in its path, and Node.js imports no such module. */
const UNFIT = { node: `"'\\`, camstate: "\\" };
const [STICKY, GROUP_WRITES, OTHERS_WRITE] = [0o1000, 0o020, 0o002];

export function thisProgram(): Program {
  return { node: realPath(process.execPath), camstate: realPath(process.argv[1] ?? "") };
}

/** The folder above it that does not outlast a reboot, if there is one. */
export function temporaryFolderOf(path: string): string | undefined {
  return TEMPORARY_FOLDERS.find((folder) => isWithin(folder, path));
}

/** `program` is as the installed system sees it. */
export function checkProgram(program: Program, system: System): Diagnostic[] {
  return (["node", "camstate"] as const).flatMap((part) => {
    const path = program[part];
    const fix = system.systemd ? copyFix(part, path) : "Put it in the image, and run that copy.";
    const unfit = [...path].find((each) => printable(each) !== each || UNFIT[part].includes(each));
    if (unfit) return error("bad-path", `a unit cannot run ${path}, because of the ${unfit} in its path`, fix);
    const temporary = temporaryFolderOf(path);
    // Whoever stages files may yet put the program at that place.
    if (temporary) {
      return (system.systemd ? error : warning)(
        "temporary-path",
        `${path} is under ${temporary}, which does not outlast a reboot`,
        fix,
      );
    }
    const forbidden = part === "node" ? checkSelinux(path, system) : [];
    if (forbidden.length > 0) return forbidden;
    const exposed = system.systemd && writableByOthers(part === "node" ? [path] : codeOf(path, system));
    return exposed
      ? warning("writable-code", `root will run ${path}, and another user can write to ${exposed}`, fix)
      : [];
  });
}

/** Only the program that systemd itself starts matters. What that then reads is not confined. */
export function checkSelinux(node: string, { systemd }: System): Diagnostic[] {
  const label = systemd?.enforcedLabelOf(node);
  if (label === undefined || !isHomeContent(node, label)) return [];
  const summary = `SELinux does not let systemd run ${node}, since it counts as a file of a home folder`;
  return [error("selinux", summary, copyFix("node", node))];
}

function copyFix(part: keyof Program, path: string): string {
  const rows = copyCommands(part, path).map((command) => `\n  ${command}`);
  const choice = part === "node" ? "Install your distribution's nodejs, or give" : "Give";
  return `${choice} root a copy of its own, then run sudo camstate service install:${rows.join("")}`;
}

function copyCommands(part: keyof Program, path: string): string[] {
  if (part === "camstate") {
    return [
      `sudo cp -RT ${shellWord(dirname(dirname(path)))} /opt/camstate`,
      "sudo ln -sf /opt/camstate/dist/camstate.cjs /usr/local/bin/camstate",
    ];
  }
  const prefix = prefixWithLibraries(path);
  if (prefix === undefined) return [`sudo install -m 755 ${shellWord(path)} /usr/local/bin/node`];
  return [
    `sudo cp -RT ${shellWord(prefix)} /opt/camstate-node`,
    `sudo ln -sf ${shellWord(`/opt/camstate-node/bin/${basename(path)}`)} /usr/local/bin/node`,
  ];
}

function shellWord(text: string): string {
  return /^[\w./@+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The command, the bundle that it loads, and koffi, which may be installed above it. */
function codeOf(camstate: string, { root }: System): string[] {
  const command = join(root, camstate);
  const koffi = orUndefined(() => createRequire(command).resolve("koffi"));
  return [command, join(dirname(command), "cli.cjs"), ...(koffi ? [koffi] : [])];
}

/** The topmost file or folder through which someone other than root could replace one of these. */
function writableByOthers(paths: readonly string[]): string | undefined {
  return paths
    .flatMap((path) => withParents(path).reverse())
    .find((path) => {
      const { uid = 0, gid = 0, mode = 0 } = orUndefined(() => statSync(path)) ?? {};
      const shared = mode & OTHERS_WRITE || (mode & GROUP_WRITES && gid !== 0);
      return uid !== 0 || (shared && !(mode & STICKY));
    });
}
