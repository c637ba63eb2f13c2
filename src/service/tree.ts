// The service's files on disk: what is there, what must change, and changing it.
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { orUndefined, reasonOf } from "../files/errors.ts";
import { replaceFile } from "../files/write.ts";
import type { ServiceFile } from "../generated/types.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { folderIn, lineage, type Site } from "./site.ts";
import { everyPiece, MARKER, type Piece } from "./units.ts";

export interface Tree {
  /** What an install wrote, as it is now. */
  ours: Piece[];
  /** The paths where something else has taken one of our names. */
  foreign: string[];
}

/** Throws Refusal when it cannot tell. */
export function readTree(site: Site): Tree {
  const present = everyPiece().filter(({ path }) => orUndefined(() => fs.lstatSync(placeOf(site, path))));
  const files = present.flatMap(({ path, target }) => (target === undefined ? ownFile(site, path) : []));
  // A link belongs to whoever wrote its unit.
  const isOurUnit = (unit: string): boolean => has(files, unit) || !has(present, unit);
  const links = present.filter(
    ({ path, target }) => target !== undefined && linksTo(site, path, target) && isOurUnit(target),
  );
  const ours = [...files, ...links];
  return { ours, foreign: present.map(({ path }) => path).filter((path) => !has(ours, path)) };
}

export function has(pieces: readonly { path: string }[], path: string): boolean {
  return pieces.some((piece) => piece.path === path);
}

/** Removals come first, with the links and the rule ahead of the units that they start. */
export function changesFor({ ours }: Tree, wanted: readonly Piece[]): ServiceFile[] {
  const removals = ours.filter(({ path }) => !has(wanted, path)).reverse();
  return [
    ...removals.map(({ path }): ServiceFile => ({ path, action: "remove" })),
    ...wanted.map((piece): ServiceFile => {
      const now = ours.find(({ path }) => path === piece.path);
      return { ...piece, action: !now ? "create" : now.text === piece.text ? "keep" : "update" };
    }),
  ];
}

/** Throws Refusal when it fails. */
export function changeFile(site: Site, { path, action, text, target }: ServiceFile): void {
  if (action === "keep") return;
  const place = placeOf(site, path);
  if (action !== "remove") makeFolder(site, dirname(path));
  writing(place, () => {
    if (target !== undefined) return fs.symlinkSync(target, place);
    if (text === undefined) return fs.unlinkSync(place);
    replaceFile(place, text);
    fs.chmodSync(place, 0o644);
  });
  if (action === "remove" && dirname(path).endsWith(".wants")) removeIfEmpty(site, dirname(path));
}

/** Readable by all whatever the umask, since status needs no root. Throws Refusal when it fails. */
export function makeFolder(site: Site, folder: string): void {
  const missing = lineage(folderIn(site, folder)).filter((each) => !fs.existsSync(each));
  for (const each of missing.reverse()) {
    writing(each, () => {
      fs.mkdirSync(each);
      fs.chmodSync(each, 0o755);
    });
  }
}

export function removeIfEmpty(site: Site, folder: string): void {
  orUndefined(() => fs.rmdirSync(folderIn(site, folder)));
}

function placeOf(site: Site, path: string): string {
  return join(folderIn(site, dirname(path)), basename(path));
}

function ownFile(site: Site, path: string): Piece[] {
  const place = placeOf(site, path);
  if (!fs.lstatSync(place).isFile()) return [];
  try {
    const text = fs.readFileSync(place, "utf8");
    return text.startsWith(MARKER) ? [{ path, text }] : [];
  } catch (thrown) {
    throw new Refusal(error("unreadable", `cannot read ${place}: ${reasonOf(thrown)}`, "Run it with sudo."));
  }
}

function linksTo(site: Site, path: string, target: string): boolean {
  const written = orUndefined(() => fs.readlinkSync(placeOf(site, path)));
  return written !== undefined && resolve(dirname(path), written) === target;
}

function writing(place: string, change: () => void): void {
  try {
    change();
  } catch (thrown) {
    const fix = "Check that its folder has room and is writable for this user, then run this command again.";
    throw new Refusal(error("unwritable", `cannot change ${place}: ${reasonOf(thrown)}`, fix));
  }
}
