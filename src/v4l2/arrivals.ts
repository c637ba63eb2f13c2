import { dirname, resolve } from "node:path";
import type { Stop } from "../device/events.ts";
import { IN, type Notifier } from "./notifier.ts";
import { kindByName } from "./sysfs.ts";

const DEV = "/dev";
const LINK_FOLDERS = ["/dev/v4l/by-id", "/dev/v4l/by-path"];
const ENTRY_CHANGES = IN.CREATE | IN.DELETE | IN.MOVED_TO | IN.MOVED_FROM | IN.ATTRIB;

/** Calls back when a node or a link may have come, gone or changed its permissions. `linkFolders` need not exist yet. */
export function watchArrivals(notifier: Notifier, linkFolders: readonly string[], onChange: () => void): Stop {
  const folders = new Set([...LINK_FOLDERS, ...linkFolders].flatMap((folder) => lineage(resolve(folder))));
  const anyNameInDev = linkFolders.some((folder) => resolve(folder) === DEV);
  let stops: (Stop | undefined)[] = [];
  const arm = (): void => {
    const earlier = stops;
    stops = [...folders].map((folder) =>
      notifier.watchPath(folder, ENTRY_CHANGES, (_, name) => {
        const isFolder = folders.has(resolve(folder, name));
        // udev makes and removes the link folders as cameras come and go.
        if (isFolder) arm();
        if (isFolder || folder !== DEV || anyNameInDev || kindByName(name)) onChange();
      }),
    );
    for (const stop of earlier) stop?.();
  };
  arm();
  return () => stops.forEach((stop) => stop?.());
}

/** The folder and those above it, short of the root. */
function lineage(folder: string): string[] {
  return folder === "/" ? [] : [...lineage(dirname(folder)), folder];
}
