// Completes the names and values of `get` and `set`.
import { statSync } from "node:fs";
import { homedir } from "node:os";
import { REAL_HOST } from "../src/discover/choose.ts";
import { orUndefined } from "../src/files/errors.ts";
import { choices } from "../src/operations/choices.ts";
import { printable } from "../src/text/escape.ts";

/** A word that a shell takes as it stands. A device's text with anything else in it is not offered. */
const SAFE = /^[\w.+-]+=?$/;

/** `words` follow the command's name. Each answer is "word:meaning", to stand for the last of them. */
export async function settingCompletions(command: "get" | "set", words: readonly string[]): Promise<string[]> {
  const joined = rejoined(words);
  const current = joined.at(-1) ?? "";
  const device = deviceIn(joined.slice(0, -1));
  if (/^(?:-|--save$)/.test(current) || /^(?:-d|--device|--save)$/.test(joined.at(-2) ?? "")) return [];
  // Reading a recording from a pipe would hang the shell.
  if (device === "-" || orUndefined(() => statSync(device ?? "").isFIFO())) return [];
  const [, before = "", name, typed = ""] = /^((?:.*,)?(?:([^,=]+)=)?)([^,=]*)$/.exec(current) ?? [];
  if (name !== undefined && (command === "get" || /[-+]$/.test(name))) return [];
  const given = new Map(
    [...joined.join(",").matchAll(/(\w+)=([^,]+)/g)].map(([, key = "", value = ""]) => [key, value]),
  );
  // bash replaces only what follows the last =.
  const kept = joined.at(-1) === words.at(-1) ? before : before.slice(before.lastIndexOf("=") + 1);
  return (await choices({ command, device, name, given }, REAL_HOST))
    .filter(([word]) => SAFE.test(word) && word.toLowerCase().startsWith(typed.toLowerCase()))
    .map(([word, meaning]) => kept + word + (meaning && `:${printable(meaning)}`));
}

/** bash makes a word of each = and :. An empty word is one that starts after a space. */
function rejoined(words: readonly string[]): string[] {
  const joined: string[] = [];
  for (const [at, word] of words.entries()) {
    const continues = /^[=:]$/.test(word) || (word !== "" && /^[=:]$/.test(words[at - 1] ?? ""));
    joined.push((continues ? (joined.pop() ?? "") : "") + word);
  }
  return joined;
}

function deviceIn(words: readonly string[]): string | undefined {
  const at = words.findIndex((word) => /^(?:-d|--device(?:=|$))/.test(word));
  const text = at < 0 ? undefined : words[at]?.replace(/^(?:-d|--device)=?/, "") || words[at + 1];
  // The shell has not expanded the word yet.
  return text?.replace(/^~(?=\/)/, homedir()).replace(/^(["'])(.*)\1$/, "$2");
}
