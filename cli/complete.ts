import { COMMANDS, GROUPS } from "./commands/index.ts";

export const COMPLETE_FLAG = "--complete";

/**
 * What may stand for the last of the words, as "word:meaning". Nothing where a path belongs, so that the shell offers
 * files; yargs' own completion offers flags there.
 */
export async function completions(words: readonly string[]): Promise<string[]> {
  const typed = `${words.slice(0, -1).join(" ")} `.trimStart();
  const current = words.at(-1) ?? "";
  const [first, ...rest] = words;
  if ((first === "get" || first === "set") && rest.length > 0 && !current.startsWith("-")) {
    return (await import("./complete-settings.ts")).settingCompletions(first, rest);
  }
  return choicesAfter(typed, words.at(-2), current).filter((choice) => choice.startsWith(current));
}

function choicesAfter(typed: string, previous: string | undefined, current: string): string[] {
  const visible = COMMANDS.filter(({ hidden }) => !hidden);
  const command = visible.find(({ name }) => typed.startsWith(`${name} `));
  if (!command) {
    const next = visible.flatMap(({ name, summary }) => {
      const [word = ""] = name.slice(typed.length).split(" ");
      return name.startsWith(typed) ? [`${word}:${GROUPS.get(word) ?? summary}`] : [];
    });
    return current.startsWith("-") ? ["--help", "--version"] : [...new Set(next)];
  }
  const options = Object.entries(command.options);
  const choices = options.find(([name]) => previous === `--${name}`)?.[1].choices;
  if (choices) return choices.map(String);
  return current.startsWith("-")
    ? [...options.map(([name, { describe }]) => `--${name}:${describe}`), "--json", "--help"]
    : [];
}
