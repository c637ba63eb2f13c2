import type { Parsed } from "./arguments.ts";
import { COMPLETE_FLAG, completions } from "./complete.ts";
import { parseQuickly } from "./quick-parser.ts";
import { lines } from "./render/layout.ts";

/** Throws Refusal for a command line that makes no sense. */
export async function parse(argv: readonly string[], columns = 80): Promise<Parsed> {
  if (argv[0] === COMPLETE_FLAG) return { text: lines(await completions(argv.slice(1))) };
  return parseQuickly(argv) ?? (await import("./full-parser.ts")).parseWithYargs(argv, columns);
}
