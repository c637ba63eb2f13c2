import { classOf, type MenuItem } from "./control.ts";
import { fold } from "./spelling.ts";
import { CLASSES, MACRO_ALIASES, type StandardClass } from "./standard-controls.ts";
import { BITS, MENUS } from "./standard-menus.ts";

/** What the kernel defines for one control, whatever the driver. */
export interface StandardControl {
  id: number;
  /** The macro's name without V4L2_CID_. */
  macro: string;
  /** The display name on a current kernel. */
  name: string;
}

const MACRO_PREFIX = "v4l2cid";
const BUTTON =
  /^(?:DO_WHITE_BALANCE|(?:PAN|TILT)_RESET|AUTO_FOCUS_(?:START|STOP)|FLASH_STROBE(?:_STOP)?|MPEG_VIDEO_FORCE_KEY_FRAME)$/;
const foldedTables = new Map<StandardClass, string>();

export function standardWithId(id: number): StandardControl | undefined {
  const standardClass = classWithId(id);
  if (!standardClass) return undefined;
  const { table } = standardClass;
  const start = table.indexOf(`\n${(id - standardClass.id).toString(16).padStart(4, "0")}=`);
  if (start < 0) return undefined;
  const row = table.slice(table.indexOf("=", start) + 1, table.indexOf("\n", start + 1));
  const [macro = "", name = ""] = row.split("|");
  return { id, macro, name };
}

/** By display name, identifier, former name or macro (with or without V4L2_CID_), in any case and punctuation. */
export function standardNamed(name: string): StandardControl | undefined {
  const key = fold(name);
  if (key.startsWith(MACRO_PREFIX)) return withMacro(key.slice(MACRO_PREFIX.length));
  return search(`|${key}|`) ?? withMacro(key);
}

export function isStandardButton({ macro }: StandardControl): boolean {
  return BUTTON.test(macro);
}

/** The labels that the kernel gives a standard menu. A device may offer only some of them. */
export function standardItems(id: number): MenuItem[] | undefined {
  return wordsIn(MENUS, id)?.map((label, index) => ({ index, label }));
}

/** The names of a standard bitmask's bits, from bit 0. */
export function standardBits(id: number): string[] | undefined {
  return wordsIn(BITS, id);
}

/** The title of the class that the ID belongs to, such as "Camera Controls". */
export function classTitle(id: number): string {
  return classWithId(id)?.title ?? "Driver Controls";
}

function classWithId(id: number): StandardClass | undefined {
  return CLASSES.find((standardClass) => standardClass.id === classOf(id));
}

function wordsIn(table: ReadonlyMap<string, string>, id: number): string[] | undefined {
  const control = standardWithId(id);
  return control && table.get(control.macro)?.split("|");
}

function withMacro(key: string): StandardControl | undefined {
  const alias = MACRO_ALIASES.find(([deprecated]) => fold(deprecated) === key);
  return search(`=${alias ? fold(alias[1]) : key}|`);
}

/** Searches the text itself: a run looks up too few names to repay building an index of hundreds. */
function search(cell: string): StandardControl | undefined {
  for (const standardClass of CLASSES) {
    const table = foldedTable(standardClass);
    const at = table.indexOf(cell);
    if (at < 0) continue;
    const rowStart = table.lastIndexOf("\n", at) + 1;
    return standardWithId(standardClass.id + parseInt(table.slice(rowStart, rowStart + 4), 16));
  }
  return undefined;
}

/** The table with every cell folded and closed by a bar. Made on first use, so a webcam never pays for codecs. */
function foldedTable(standardClass: StandardClass): string {
  let folded = foldedTables.get(standardClass);
  if (folded === undefined) {
    const lowered = standardClass.table.toLowerCase();
    folded = lowered.replace(/[^a-z0-9=|\n]/g, "").replaceAll("\n", "|\n");
    foldedTables.set(standardClass, folded);
  }
  return folded;
}
