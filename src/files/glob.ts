import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fitsPattern, hasWildcard } from "../text/wildcard.ts";
import { orUndefined } from "./errors.ts";

const MOST_PATHS = 4096;

/** The paths that a pattern with * and ? may name. The caller finds out whether they exist. */
export function expandPath(pattern: string): string[] {
  let paths = ["/"];
  for (const part of resolve(pattern).split("/")) {
    paths = paths
      .flatMap((folder) => namesFitting(folder, part).map((name) => join(folder, name)))
      .slice(0, MOST_PATHS);
  }
  return paths;
}

function namesFitting(folder: string, part: string): string[] {
  if (!hasWildcard(part)) return [part];
  return (orUndefined(() => readdirSync(folder)) ?? []).filter((name) => fitsPattern(part, name));
}
