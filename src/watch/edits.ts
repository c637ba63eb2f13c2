import { basename, dirname, resolve } from "node:path";
import { isFolder, isProfileName } from "../profile/load.ts";
import { IN, type Notifier, type Stop } from "../v4l2/notifier.ts";

const APPEARS = IN.CREATE | IN.MOVED_TO;
const CHANGES = APPEARS | IN.CLOSE_WRITE | IN.MOVED_FROM | IN.DELETE | IN.ATTRIB;

/**
 * Watches the folders and not the files, since editors and git replace a file instead of writing to it. The folders
 * above are watched too, for a deployment that swaps a whole folder or a link to it.
 */
export function watchEdits(notifier: Notifier, paths: readonly string[], onEdit: () => void): Stop {
  const stops: (Stop | undefined)[] = [];
  const seen = new Set<string>();
  const watchName = (path: string, mask: number): void => {
    if (path === dirname(path) || seen.has(`${mask} ${path}`)) return;
    seen.add(`${mask} ${path}`);
    stops.push(
      notifier.watchPath(dirname(path), mask, (_, name) => (name === basename(path) || name === "") && onEdit()),
    );
    watchName(dirname(path), APPEARS);
  };
  for (const path of paths.map((each) => resolve(each))) {
    if (isFolder(path)) stops.push(notifier.watchPath(path, CHANGES, (_, name) => isProfileName(name) && onEdit()));
    watchName(path, isFolder(path) ? APPEARS : CHANGES);
  }
  return () => stops.forEach((stop) => stop?.());
}
