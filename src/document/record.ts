// Reads the JSON files that camstate itself writes: snapshots, saved plans and journals.
import { refuseMergeConflict } from "../text/conflict.ts";
import { error, Refusal } from "../text/diagnostic.ts";
import { LIMITS } from "../text/limits.ts";
import type { Source } from "../text/source.ts";
import { Budget, placeOf, type Node } from "./node.ts";
import { nodeAt, stepsOf, type Validator } from "./schema.ts";

export interface RecordFormat {
  kind: string;
  /** "a snapshot" */
  noun: string;
  /** How to get a good one. */
  remedy: string;
  validate: Validator;
}

export class NewerVersion extends Refusal {}

const VERSION = 1;
/** Below this size no text can make JSON.parse costly. */
const SMALL_CHARACTERS = 128 * 1024;

export async function readRecord<T>(source: Source, format: RecordFormat): Promise<T> {
  const data = parseIfSmall(source) ?? dataOf(await treeOf(source));
  const [problem] = await format.validate(data);
  if (!problem) return data as T;
  const { kind, version } = Object(data) as { kind?: unknown; version?: unknown };
  if (kind !== format.kind) {
    throw new Refusal(error("wrong-kind", `${source.file} is not ${format.noun}`, format.remedy));
  }
  const steps = stepsOf(problem);
  const place = placeOf(nodeAt(await treeOf(source), steps));
  if (typeof version === "number" && version > VERSION) {
    const summary = `${source.file} is ${format.noun} of version ${version}, and this camstate reads version ${VERSION}`;
    throw new NewerVersion(error("newer-version", summary, "Upgrade camstate.", place));
  }
  const summary = `${source.file} is damaged: ${steps.join(".") || "it"} ${problem.message ?? "is not valid"}`;
  throw new Refusal(error("damaged", summary, format.remedy, place));
}

function parseIfSmall({ text }: Source): unknown {
  try {
    return text.length < SMALL_CHARACTERS ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

async function treeOf(source: Source): Promise<Node> {
  refuseMergeConflict(source);
  return (await import("./json.ts")).parseJson(source, new Budget(LIMITS.recordValues));
}

function dataOf(node: Node): unknown {
  if (node.kind === "scalar") return node.quoted ? node.text : JSON.parse(node.text);
  if (node.kind === "list") return node.items.map(dataOf);
  return Object.fromEntries(node.pairs.map(({ key, value }) => [key.text, dataOf(value)]));
}
