// Stands in for each program that a script, a unit, a udev rule or a crontab starts.
import { basename } from "node:path";
import type { Excerpt } from "../excerpt.ts";
import { shown, type Findings } from "../findings.ts";
import { Shell, type Ending } from "../shell/shell.ts";
import { line } from "../shell/utilities.ts";
import { argumentsOf } from "../shell/values.ts";
import { toolNamed } from "../tools/index.ts";
import { recordCall, type Rule } from "./call.ts";

type Environment = ReadonlyMap<string, Excerpt>;

const SHELL = /^(?:(?:ba|da|a|z|k)?sh|su)$/;
/** Each runs the command that follows its own options. The last two are a pasted prompt and a program that is unknown. */
const WRAPPER =
  /^(?:sudo|doas|pkexec|runuser|env|time|timeout|nice|ionice|chrt|taskset|nohup|setsid|stdbuf|flock|busybox|systemd-(?:run|cat|inhibit)|watch|python3?|.*\$|.*@.*:.*|\0)$/;
/** What follows these is for another machine, or is not run at all. */
const NO_WRAPPER = /^(?:ssh|docker|podman|echo|xargs|apt(?:-get)?|systemctl|killall|pkill|which)$/;
/** These do a job, and are taken to succeed. The status of any other program is unknown. */
const WORKS =
  /^(?:sleep|cd|mkdir|touch|rm|cp|mv|ln|chmod|chown|modprobe|udevadm|logger|notify-send|clear|trap|wait|shopt|umask)$/;
const CUT_OFF = {
  reason: "the shell takes this line for a command of its own",
  fix: "End the line before it with a backslash, with no space, comment or blank line after that. Then import again.",
};

/** Whether import looks into the program's arguments. */
export function isFollowed(program: string): boolean {
  return toolNamed(program) !== undefined || SHELL.test(basename(program)) || WRAPPER.test(basename(program));
}

export class Programs {
  readonly shell: Shell;
  readonly #findings: Findings;
  #rule: Rule | undefined;

  constructor(findings: Findings) {
    this.#findings = findings;
    this.shell = new Shell(findings, (words) => this.#run(words, new Map()));
  }

  /** For the command line of a unit or a udev rule. People join commands there as in a shell, and mean all of them. */
  runLine(words: readonly Excerpt[], environment: Environment, rule?: Rule): void {
    this.#rule = rule;
    this.shell.budget.at = words[0] ?? this.shell.budget.at;
    const commands: Excerpt[][] = [[]];
    for (const word of argumentsOf(words)) {
      if (/^(?:;|&&|\|\|)$/.test(word.text)) commands.push([]);
      else this.shell.budget.checkWords(commands.at(-1)?.push(word) ?? 0);
    }
    for (const command of commands) this.#run(command, environment);
  }

  #run(words: Excerpt[], environment: Environment): Ending {
    const start = startOfCommand(words);
    const [program, ...args] = words.slice(start);
    if (!program) return { status: undefined };
    const name = basename(program.text);
    const tool = toolNamed(name);
    if (tool) {
      const context = { doubt: this.shell.state.doubt, rule: this.#rule };
      const calls = tool.read(args, this.#findings);
      for (const call of calls) recordCall(call, program, context, this.#findings);
      // A setting is taken to work. Only the camera could answer a query.
      return { status: calls.some(({ settings }) => settings.length > 0) ? 0 : undefined };
    }
    const option = SHELL.test(name) ? args.findIndex(({ text }) => /^-[a-z]{0,8}c[a-z]{0,8}$/.test(text)) : -1;
    // A shell with no file and no -c reads its commands from a here-document or a pipe.
    const readsInput = SHELL.test(name) && args.every(({ text }) => text.startsWith("-"));
    const script = option >= 0 ? args[option + 1] : readsInput ? this.shell.state.input : undefined;
    if (script) {
      const assigned = words.slice(0, start).flatMap((word): [string, Excerpt][] => {
        const [variable, value] = word.cut(/=/) ?? [];
        return variable && value ? [[variable.text, value]] : [];
      });
      return {
        status: this.shell.start(script, {
          args: option < 0 ? [] : args.slice(option + 3),
          environment: [...environment, ...assigned],
        }),
      };
    }
    const sought = args.at(-1);
    if (/^(?:which|command|type|hash)$/.test(name) && sought && toolNamed(sought.text)) {
      return { status: 0, output: line(sought) };
    }
    this.#reportUnread(program, args);
    return { status: WORKS.test(name) ? 0 : undefined };
  }

  #reportUnread(program: Excerpt, args: readonly Excerpt[]): void {
    const name = basename(program.text);
    const script = [program, ...(isFollowed(name) ? args : [])].find(({ text }) => /\.(?:sh|bash|py)$/.test(text));
    if (program.text === "." || program.text === "source") {
      const fix =
        "If it sets controls, or variables that this script uses, copy its lines into the script and import again.";
      this.#findings.otherFile(`the sourced file ${shown(args[0]?.text ?? "")}`, program, fix);
    } else if (script) {
      this.#findings.note(
        "other-file",
        `the script ${shown(script.text)} is not read`,
        "If it sets controls, import it too.",
        script,
      );
    }
    const isCutOff = /^-|^\w+=/.test(program.text) || program.text.trim() === "";
    const handedOn = {
      reason: `import does not follow what ${program.isKnown ? shown(name) : "this program"} does`,
      fix: "If that sets a camera of this machine, add the setting to the profile by hand.",
    };
    for (const word of [program, ...args]) this.#findings.explainAll(word, isCutOff ? CUT_OFF : handedOn);
  }
}

/** The place of the program that does the work, after sudo and the like. */
function startOfCommand(words: readonly Excerpt[]): number {
  if (!WRAPPER.test(basename(words[0]?.text ?? ""))) return 0;
  const isProgram = (name: string): boolean =>
    SHELL.test(name) || NO_WRAPPER.test(name) || WORKS.test(name) || !!toolNamed(name);
  return Math.max(
    0,
    words.findIndex(({ text }, at) => isProgram(basename(text)) && words[at - 1]?.text !== "-u"),
  );
}
