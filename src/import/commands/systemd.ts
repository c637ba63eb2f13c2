import { continuedLinesOf, Excerpt, UNKNOWN } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { UNSET } from "../shell/values.ts";
import { wordsOf } from "./command-line.ts";
import type { Programs } from "./programs.ts";

/** Exec is the key of a .desktop file, as in an autostart folder. */
const STARTS = ["ExecCondition", "ExecStartPre", "ExecStart", "ExecStartPost", "Exec"];
const NOT_AT_START = {
  reason: "this command does not run when the unit starts",
  fix: "Import the command from a file of its own.",
};

export function isUnitCommand(line: string): boolean {
  return /^Exec(?:(?:Start|Stop|Reload|Condition)\w*)?\s*=/.test(line);
}

export function readUnit(findings: Findings, programs: Programs): void {
  const commands = new Map<string, Excerpt[]>(STARTS.map((key) => [key, []]));
  const environment = new Map<string, Excerpt>();
  let hasEnvironmentFile = false;
  for (const line of continuedLinesOf(findings.source, " ")) {
    const [key, written] = line.cut(/=/) ?? [];
    if (!key || !written) continue;
    // What a specifier such as %i stands for is known only when the unit starts.
    const value = written.replace(/%[%a-zA-Z]/g, (found) => (found === "%%" ? "%" : UNKNOWN));
    if (key.text === "Environment") {
      for (const [name, text] of wordsOf(value).map((word) => word.cut(/=/) ?? [])) {
        if (name && text) environment.set(name.text, text);
      }
    } else if (key.text === "EnvironmentFile") {
      hasEnvironmentFile = true;
      findings.otherFile(
        "the environment file",
        line,
        "Its variables replace those of Environment=. Compare the profile with it.",
      );
    } else if (commands.has(key.text)) {
      // An empty value clears the list.
      if (value.text === "") commands.set(key.text, []);
      else commands.get(key.text)?.push(value.replace(/^[-@:+!|]+/g, () => ""));
    } else if (isUnitCommand(line.text)) findings.explainAll(line, NOT_AT_START);
    else if (/^(?:Description|Name|Comment)$/.test(key.text)) findings.accountFor(line);
  }
  const valueOf = (name: string, at: Excerpt): Excerpt => {
    const value = environment.get(name) ?? at.standIn(hasEnvironmentFile ? UNKNOWN : UNSET);
    programs.shell.budget.spend(value.text.length);
    return value;
  };
  // The order of the keys, not of the lines, decides which value is the last.
  for (const command of [...commands.values()].flat()) {
    programs.runLine(
      wordsOf(command).flatMap((word) => expanded(word, valueOf)),
      environment,
    );
  }
}

/** $NAME alone is split into words, and ${NAME} is replaced inside a word. Any other $ is left for a shell. */
function expanded(word: Excerpt, valueOf: (name: string, at: Excerpt) => Excerpt): Excerpt[] {
  if (/^\$\w+$/.test(word.text)) return wordsOf(valueOf(word.text.slice(1), word));
  const pieces = word.matches(/\$\$|\$\{\w+\}|\$|[^$]+/g).map((piece) => {
    if (piece.text === "$$") return piece.slice(1);
    return piece.text.startsWith("${") ? valueOf(piece.text.slice(2, -1), piece) : piece;
  });
  return [Excerpt.join(pieces)];
}
