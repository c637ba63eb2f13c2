import type { Events } from "../device/events.ts";
import { watchArrivals } from "./arrivals.ts";
import { watchEdits } from "./edits.ts";
import { HeldNode } from "./held.ts";
import { Notifier } from "./notifier.ts";

/** The kernel's events, from inotify and the V4L2 nodes. */
export function listen(): Events {
  const notifier = new Notifier();
  return {
    onArrivals: (linkFolders, onChange) => watchArrivals(notifier, linkFolders, onChange),
    onEdits: (paths, isWanted, onEdit) => watchEdits(notifier, paths, isWanted, onEdit),
    hold: (candidate, listener) => HeldNode.hold(candidate, notifier, listener),
    close: () => notifier.close(),
  };
}
