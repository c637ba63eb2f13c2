import { fileURLToPath } from "node:url";
import * as assert from "uvu/assert";
import { tool, type Ran } from "./support.ts";

const PLAYBOOK = fileURLToPath(new URL("../../ansible/playbook.yml", import.meta.url));
const LOCAL = { ansible_become: false, ansible_python_interpreter: "/usr/bin/python3" };

/** Plays ansible/playbook.yml on this machine. */
export function playbookWith(variables: object, home: string) {
  function play(flags: string[] = [], more: object = {}): Ran & { changed: number } {
    const words = [
      "-i",
      "localhost,",
      "-c",
      "local",
      "-e",
      JSON.stringify({ ...LOCAL, ...variables, ...more }),
      ...flags,
      PLAYBOOK,
    ];
    const env = {
      PATH: process.env["PATH"],
      HOME: home,
      LC_ALL: "C.UTF-8",
      ANSIBLE_REMOTE_TMP: home,
      ANSIBLE_PIPELINING: "1",
      npm_config_offline: "true",
    };
    // Ansible refuses the non-blocking standard input that it could inherit.
    const ran = tool("ansible-playbook", words, { env, stdio: ["ignore", "pipe", "pipe"] });
    return { ...ran, changed: Number(/ changed=(\d+)/.exec(ran.output)?.[1]) };
  }

  function changesOf(flags: string[] = [], more: object = {}): number {
    const { status, output, changed } = play(flags, more);
    assert.is(status, 0, output);
    return changed;
  }

  return { play, changesOf };
}
