import { continuedLinesOf, UNKNOWN, type Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { holdsSetter } from "./programs.ts";
import type { Shell } from "./shell.ts";

const STARTS = ["ExecCondition", "ExecStartPre", "ExecStart", "ExecStartPost"];
const ASSIGNMENT = /(?:[^\s"']+|"[^"]*"|'[^']*'){1,8}/g;

export function isUnitCommand(line: string): boolean {
  return /^Exec(?:Start|Stop|Reload|Condition)\w*\s*=/.test(line);
}

export function readUnit(findings: Findings, shell: Shell): void {
  const commands = new Map<string, Excerpt[]>(STARTS.map((key) => [key, []]));
  let environmentFile: Excerpt | undefined;
  let hasEnvironment = false;
  for (const line of continuedLinesOf(findings.source, " ")) {
    const [key, written] = line.cut(/=/) ?? [];
    if (!key || !written) continue;
    // What a specifier such as %i stands for is known only when the unit starts.
    const value = written.replace(/%[%a-zA-Z]|\$\$/g, (found) =>
      found === "%%" || found === "$$" ? found.charAt(0) : UNKNOWN,
    );
    if (key.text === "Environment") {
      hasEnvironment = true;
      setEnvironment(value, shell);
    } else if (key.text === "EnvironmentFile") environmentFile = line;
    else if (commands.has(key.text)) {
      // An empty value clears the list.
      if (value.text === "") commands.set(key.text, []);
      else commands.get(key.text)?.push(value.replace(/^[-@:+!|]+/g, () => ""));
    } else if (isUnitCommand(line.text) && holdsSetter(value.text)) {
      findings.leaveOut(
        key.text,
        "it does not run when the unit starts",
        "Import the command from a file of its own.",
        line,
      );
    }
  }
  if (environmentFile && hasEnvironment) {
    const fix = "Its variables replace those of Environment=. Compare the profile with that file.";
    findings.warn("other-file", "the environment file is not read", fix, environmentFile);
  }
  // The order of the keys, not of the lines, decides which value is the last.
  for (const command of [...commands.values()].flat()) shell.subshell().read(command);
}

function setEnvironment(list: Excerpt, shell: Shell): void {
  for (const { 0: word, index } of list.text.matchAll(ASSIGNMENT)) {
    const [name, value] =
      list
        .slice(index, index + word.length)
        .unquoted()
        .cut(/=/) ?? [];
    if (name && value) shell.variables.set(name.text, value.unquoted(), true);
  }
}
