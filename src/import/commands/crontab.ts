import { isComment, linesOf, type Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { isShell, isWrapper, toolNamed } from "./programs.ts";
import type { Shell } from "./shell.ts";

const SCHEDULE = /^(?:@[a-z]+|[\d*][\d*,/~-]*\s+[\d*][\d*,/~-]*(?:\s+[\w*,/~-]+){3})\s+/;

export function isCrontabJob(line: string): boolean {
  return SCHEDULE.test(line);
}

export function readCrontab(findings: Findings, shell: Shell): void {
  for (const whole of linesOf(findings.source)) {
    const line = whole.trim();
    if (isComment(line.text)) continue;
    const [name, value] = (/^\w+\s*=/.test(line.text) ? line.cut(/=/) : undefined) ?? [];
    if (name && value) {
      shell.variables.set(name.text, value.unquoted(), true);
      continue;
    }
    // cron ends a command at the first % that has no backslash.
    const command = withoutUser(line.cut(SCHEDULE)?.[1] ?? line)
      .before(/(?<!\\)%/)
      .replace(/\\%/g, () => "%");
    const isTimed = isCrontabJob(line.text) && !line.text.startsWith("@reboot");
    shell.subshell().read(command, { condition: isTimed ? { kind: "a timed job" } : undefined });
  }
}

/** /etc/crontab and /etc/cron.d name a user before the command, and a user's own crontab does not. */
function withoutUser(command: Excerpt): Excerpt {
  const [, first, second = ""] = /^([a-z_][\w-]*)\s+(\S+)/.exec(command.text) ?? [];
  if (first === undefined || first === "echo" || isRead(first)) return command;
  return first === "root" || isRead(second) ? command.slice(first.length).trim() : command;
}

function isRead(program: string): boolean {
  return toolNamed(program) !== undefined || isShell(program) || isWrapper(program);
}
