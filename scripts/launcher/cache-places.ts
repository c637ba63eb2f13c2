// Where code caches are kept. A cache is code, so a process takes one only from its package or from its own kind.
import { statSync } from "node:fs";

export const SUFFIX = ".cache";

/** Root never uses a home folder, which sudo may have left as the user's. */
export function ownFolder(): string | undefined {
  const { CAMSTATE_CACHE_DIR, STATE_DIRECTORY, XDG_CACHE_HOME, HOME } = process.env;
  if (CAMSTATE_CACHE_DIR) return CAMSTATE_CACHE_DIR;
  // The one place that the units may write to. Nothing outside their sandbox runs what they leave there.
  if (STATE_DIRECTORY?.endsWith("/camstate")) return `${STATE_DIRECTORY}/code-cache`;
  if (process.geteuid?.() === 0) return "/var/cache/camstate";
  if (XDG_CACHE_HOME?.startsWith("/")) return `${XDG_CACHE_HOME}/camstate`;
  return HOME?.startsWith("/") ? `${HOME}/.cache/camstate` : undefined;
}

/**
 * Names this build of camstate on this build of Node.js. V8 itself checks only the length of the source and its own
 * version, which a distribution's patches leave unchanged.
 */
export function cacheKey(bundle: string): string {
  const { size, mtimeMs } = statSync(process.execPath);
  return [bundle, process.arch, process.version, size, Math.floor(mtimeMs / 1000)].join("-");
}
