// How the watcher and --wait hear of changes, with no timer.
import type { Candidate } from "./candidate.ts";

export type Stop = () => void;

export interface Events {
  /** Calls back when a node or a link may have come, gone or changed its permissions. The folders need not exist yet. */
  onArrivals(linkFolders: readonly string[], onChange: () => void): Stop;
  /** Calls back when one of these files may have changed, or a wanted name in one of these folders. */
  onEdits(paths: readonly string[], isWanted: (name: string) => boolean, onEdit: () => void): Stop;
  /** Keeps a node open. Throws as `open` does. */
  hold(candidate: Candidate, listener: NodeListener): Promise<OpenNode>;
  close(): Promise<void>;
}

export interface NodeListener {
  /** Another program changed a followed control. */
  changed(): void;
  /** Another program opened or closed the node. */
  opened(): void;
  closed(): void;
  gone(): void;
}

/** camstate's own work through it raises no event. */
export interface OpenNode {
  /** The same device, whose `open` waits its turn. */
  readonly candidate: Candidate;
  /** Replaces the controls whose changes are told. False when the driver has no control events. */
  follow(ids: readonly number[]): Promise<boolean>;
  /** Another program has it open. */
  readonly isShared: boolean;
  /** A count of its USB device's transfers. Nothing off USB, and when camstate has added to it since the last call. */
  transfers(): number | undefined;
  /** Waits for those who are using it. */
  release(): Promise<void>;
}
