// The programs that matter on a command line.
import { basename } from "node:path";

export type Tool = "v4l2-ctl" | "uvcdynctrl";

const TOOL = /(?<![\w])(?:v4l2-ctl|uvcdynctrl)(?![\w-])/;
const SET_OPTION = /[\s"'](?:--set(?:-ct|[\s=])|-[a-zA-Z]?[cs](?:[\s"']|\w{1,64}=))/;
const SHELLS = new Set(["sh", "bash", "dash", "ash", "zsh", "ksh", "su"]);
/** Each runs the command that follows its own options. "$" is a prompt that was pasted along. */
const WRAPPERS = new Set(
  "$ sudo doas pkexec runuser env exec command time timeout nice ionice nohup setsid stdbuf flock busybox systemd-run systemd-cat".split(
    " ",
  ),
);

export function toolNamed(program: string): Tool | undefined {
  const name = basename(program);
  return name === "v4l2-ctl" || name === "uvcdynctrl" ? name : undefined;
}

/** It takes a script after -c. */
export function isShell(program: string): boolean {
  return SHELLS.has(basename(program));
}

export function isWrapper(program: string): boolean {
  return WRAPPERS.has(basename(program));
}

/** The first tool that the text mentions. */
export function toolIn(text: string): Tool | undefined {
  return toolNamed(TOOL.exec(text)?.[0] ?? "");
}

/** Whether the text appears to hold a command that sets a control. */
export function holdsSetter(text: string): boolean {
  const at = text.search(TOOL);
  return text.includes("--set-ctrl") || (at >= 0 && SET_OPTION.test(text.slice(at)));
}
