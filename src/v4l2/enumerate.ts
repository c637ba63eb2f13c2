import { classOf, type Control } from "../control/control.ts";
import { CID_BASE, CID_LASTP1, CID_PRIVATE_BASE, NEXT_COMPOUND, NEXT_CTRL } from "./abi.ts";
import { isControl, undescribed, type ClassTitle, type Querier } from "./query.ts";

const LAST_ID = 0x0fffffff;
const LAST_STANDARD_CLASS = 0x00a50000;
const CLASS_STRIDE = 0x10000;
/** How far past a known ID to look for a control that fails. */
const PROBE_SPAN = 64;
const MOST_CONTROLS = 4096;

type Entry = Control | ClassTitle;

/** Every control of the node, in order of ID and without values. */
export async function enumerate(querier: Querier): Promise<Control[]> {
  const titles = new Map<number, string>();
  const controls: Control[] = [];
  for await (const entry of entries(querier)) {
    if (isControl(entry)) controls.push(entry);
    else titles.set(classOf(entry.id), entry.title);
    if (controls.length >= MOST_CONTROLS) break;
  }
  return controls.map((control) => {
    const group = titles.get(classOf(control.id));
    return group ? { ...control, group } : control;
  });
}

export async function hasAnyControl(querier: Querier): Promise<boolean> {
  return !(await entries(querier).next()).done;
}

/** Tries each generation of the API until one answers. */
async function* entries(querier: Querier): AsyncGenerator<Entry> {
  if (yield* walkNext(querier, NEXT_CTRL | NEXT_COMPOUND)) return;
  querier.fallBack();
  if (yield* walkNext(querier, NEXT_CTRL)) return;
  for (let id = CID_BASE; id < CID_LASTP1; id++) {
    const entry = await exactly(querier, id);
    if (entry) yield entry;
  }
  for (let id = CID_PRIVATE_BASE; ; id++) {
    const entry = await exactly(querier, id);
    if (!entry) return;
    yield entry;
  }
}

/** Returns whether it found anything. */
async function* walkNext(querier: Querier, flags: number): AsyncGenerator<Entry, boolean> {
  for (let last = 0; ;) {
    const answer = await querier.query(last | flags);
    const entry = answer === "failed" ? await findFailing(querier, last, flags) : answer;
    // A driver that ignores the flags would give the same control for ever.
    if (entry === "absent" || entry.id <= last) return last > 0;
    yield entry;
    last = entry.id;
  }
}

export async function exactly(querier: Querier, id: number): Promise<Entry | undefined> {
  const answer = await querier.query(id);
  if (answer === "failed") return undescribed(id);
  return answer === "absent" ? undefined : answer;
}

/** A NEXT query that fails does not say which control failed. Asking for an absent ID costs no USB transfer. */
async function findFailing(querier: Querier, last: number, flags: number): Promise<Entry | "absent"> {
  for (const id of likelyIdsAfter(last)) {
    const entry = await exactly(querier, id);
    if (entry) return entry;
  }
  // A vendor's ID can be anywhere. It is the lowest one from which NEXT no longer fails.
  let [failing, passing] = [last, LAST_ID];
  while (passing - failing > 1) {
    const middle = Math.floor((failing + passing) / 2);
    if ((await querier.query(middle | flags)) === "failed") failing = middle;
    else passing = middle;
  }
  return passing < LAST_ID ? undescribed(passing) : "absent";
}

function* likelyIdsAfter(last: number): Generator<number> {
  const starts = last > 0 ? [last + 1] : [];
  for (let base = CID_BASE; classOf(base) <= LAST_STANDARD_CLASS; base += CLASS_STRIDE) {
    if (base > last) starts.push(base);
  }
  for (const start of starts) for (let id = start; id < start + PROBE_SPAN; id++) yield id;
}
