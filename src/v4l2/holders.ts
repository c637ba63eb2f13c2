// Which programs have a node open, as far as /proc shows. It hides other users' programs from all but root.
import { readdirSync, readFileSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { orUndefined } from "../files/errors.ts";
import { printable } from "../text/escape.ts";

/**
 * Such as "ustreamer (pid 812)". A program that has mapped the node's buffers is the one that streams. When none has,
 * any that holds the node may be, except this one and `camstate watch`.
 */
export function programsHolding(node: string, proc = "/proc"): string[] {
  const path = orUndefined(() => realpathSync.native(node)) ?? node;
  const number = orUndefined(() => statSync(path).rdev);
  const read = (pid: string, file: string): string =>
    orUndefined(() => readFileSync(`${proc}/${pid}/${file}`, "utf8")) ?? "";
  const holders = namesIn(proc)
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      for (const fd of namesIn(`${proc}/${pid}/fd`)) {
        const link = `${proc}/${pid}/fd/${fd}`;
        const target = orUndefined(() => readlinkSync(link));
        // A container may give the node another name. A stat outside /dev could hang on a lost network mount.
        const renamed = target?.startsWith("/dev/") && number && orUndefined(() => statSync(link).rdev) === number;
        if (target === path || renamed) return [{ pid, target }];
      }
      return [];
    });
  const mapping = holders.filter(({ pid, target }) => read(pid, "maps").includes(` ${target}\n`));
  const others = holders.filter(
    ({ pid }) => Number(pid) !== process.pid && !/camstate[^\0]*\0(?:.*\0)?watch\0/s.test(read(pid, "cmdline")),
  );
  return (mapping.length > 0 ? mapping : others).map(
    ({ pid }) => `${printable(read(pid, "comm").trim()) || "a program"} (pid ${pid})`,
  );
}

function namesIn(folder: string): string[] {
  return orUndefined(() => readdirSync(folder)) ?? [];
}
