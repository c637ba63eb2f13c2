import { readFileSync, statSync } from "node:fs";
import { codeOf, orUndefined, reasonOf } from "../files/errors.ts";
import { error, type Diagnostic } from "../text/diagnostic.ts";

const GROUP_READ_WRITE = 0o060;

/** Why the node did not open, and what to do about it. */
export function openProblem(path: string, thrown: unknown): Diagnostic {
  const code = codeOf(thrown);
  if (code === "EACCES" || code === "EPERM") {
    return error(
      "no-permission",
      `no permission to open ${path}`,
      code === "EPERM" ? SANDBOX_FIX : permissionFix(path),
    );
  }
  const fix =
    code === "EBUSY"
      ? `See which program holds it: fuser -v ${path}`
      : "Check the cable, and see dmesg for the driver's reason.";
  return error("cannot-open", `cannot open ${path}: ${reasonOf(thrown)}`, fix);
}

export function isAbsence(thrown: unknown): boolean {
  return ["ENOENT", "ENODEV", "ENXIO"].includes(codeOf(thrown) ?? "");
}

const SANDBOX_FIX =
  "A container or a service's device policy blocks it. Pass the node in, as with docker run --device.";

function permissionFix(path: string): string {
  const { gid = 0, mode = 0 } = orUndefined(() => statSync(path)) ?? {};
  const group = groupName(gid);
  if ((mode & GROUP_READ_WRITE) === GROUP_READ_WRITE && gid !== 0) {
    return `It belongs to the group ${group}. Join it, then log out and in again:\nsudo usermod -aG ${group} $USER`;
  }
  return (
    `It belongs to the group ${group}, with mode ${(mode & 0o777).toString(8)}; udev normally gives it to the group video.\n` +
    `Run camstate with sudo, or: sudo chgrp video ${path} && sudo chmod 660 ${path}\n` +
    "Then join that group with: sudo usermod -aG video $USER"
  );
}

function groupName(gid: number): string {
  const lines = orUndefined(() => readFileSync("/etc/group", "utf8"))?.split("\n") ?? [];
  return lines.map((line) => line.split(":")).find((fields) => fields[2] === String(gid))?.[0] ?? String(gid);
}
