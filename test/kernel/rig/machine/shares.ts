import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import type { UserSpace } from "../debian/user-space.ts";
import { GUEST_EXCHANGE, REPOSITORY } from "../paths.ts";

/** A host folder that the guest mounts over 9p. */
export interface Share {
  tag: string;
  host: string;
  guest: string;
  readOnly: boolean;
  cache: "none" | "mmap" | "loose";
}

/** Everything the guest mounts, parents first. */
export function listShares({ usr, node }: UserSpace, exchange: string, extra: string[]): Share[] {
  const writable = new Set([REPOSITORY, ...extra.map((folder) => realpathSync(folder))]);
  const shares: Omit<Share, "tag">[] = [
    { host: usr, guest: "/usr", readOnly: true, cache: "loose" },
    // Uncached, so that each side sees the other's writes at once.
    { host: exchange, guest: GUEST_EXCHANGE, readOnly: false, cache: "none" },
    ...[...writable].map((host) => ({ host, guest: host, readOnly: false, cache: "mmap" as const })),
  ];
  if (!shares.some(({ guest }) => node.startsWith(`${guest}/`))) {
    const host = dirname(node);
    shares.push({ host, guest: host, readOnly: true, cache: "loose" });
  }
  return shares
    .toSorted((a, b) => a.guest.length - b.guest.length)
    .map((share, index) => ({ ...share, tag: `share${index}` }));
}
