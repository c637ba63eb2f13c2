import { isComment, linesOf, type Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { isFollowed, type Programs } from "./programs.ts";

const SCHEDULE = /^(?:@[a-z]+|[\d*][\d*,/~-]*\s+[\d*][\d*,/~-]*(?:\s+[\w*,/~-]+){3})\s+/;

export function isCrontabJob(line: string): boolean {
  return SCHEDULE.test(line);
}

export function readCrontab(findings: Findings, programs: Programs): void {
  const environment = new Map<string, Excerpt>();
  for (const whole of linesOf(findings.source)) {
    const line = whole.trim();
    if (isComment(line.text)) continue;
    const [name, value] = (/^\w+\s*=/.test(line.text) ? line.cut(/=/) : undefined) ?? [];
    if (name && value) {
      environment.set(name.text, value.unquoted());
      continue;
    }
    // cron ends a command at the first % that has no backslash.
    const command = withoutUser(line.cut(SCHEDULE)?.[1] ?? line)
      .before(/(?<!\\)%/)
      .replace(/\\%/g, () => "%");
    const isTimed = isCrontabJob(line.text) && !line.text.startsWith("@reboot");
    programs.shell.start(command, { environment, doubt: isTimed ? { kind: "a timed job" } : undefined });
  }
}

/** /etc/crontab and /etc/cron.d name a user before the command, and a user's own crontab does not. */
function withoutUser(command: Excerpt): Excerpt {
  const [, first, second = ""] = /^([a-z_][\w-]*)\s+(\S+)/.exec(command.text) ?? [];
  if (first === undefined || first === "echo" || isFollowed(first)) return command;
  return first === "root" || isFollowed(second) ? command.slice(first.length).trim() : command;
}
