import { readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Stop } from "../device/events.ts";
import { orUndefined } from "../files/errors.ts";
import { IN, type Notifier } from "./notifier.ts";

const APPEARS = IN.CREATE | IN.MOVED_TO;
const CHANGES = APPEARS | IN.CLOSE_WRITE | IN.MOVED_FROM | IN.DELETE | IN.ATTRIB;

/**
 * Watches the folders and not the files, since editors and git replace a file instead of writing to it. The folders
 * above are watched too, for a deployment that swaps a whole folder or a link to it, and so is each link on the way.
 */
export function watchEdits(
  notifier: Notifier,
  paths: readonly string[],
  isWanted: (name: string) => boolean,
  onEdit: () => void,
): Stop {
  const stops: (Stop | undefined)[] = [];
  const seen = new Set<string>();
  const watchName = (path: string, mask: number): void => {
    if (path === dirname(path) || seen.has(`${mask} ${path}`)) return;
    seen.add(`${mask} ${path}`);
    stops.push(
      notifier.watchPath(dirname(path), mask, (_, name) => (name === basename(path) || name === "") && onEdit()),
    );
    watchName(dirname(path), APPEARS);
    const target = orUndefined(() => resolve(realpathSync.native(dirname(path)), readlinkSync(path)));
    if (target !== undefined) watchName(target, mask);
  };
  for (const path of paths.map((each) => resolve(each))) {
    const isFolder = orUndefined(() => statSync(path).isDirectory());
    if (isFolder) stops.push(notifier.watchPath(path, CHANGES, (_, name) => isWanted(name) && onEdit()));
    watchName(path, isFolder ? APPEARS : CHANGES);
  }
  return () => stops.forEach((stop) => stop?.());
}
