import type { Excerpt } from "../excerpt.ts";

export interface Option {
  /** The long name. Empty for an argument that belongs to no option. */
  name: string;
  value?: Excerpt | undefined;
  at: Excerpt;
}

/** The options of a program that take a value: each long name with its letter. */
export type OptionTable = readonly (readonly [name: string, letter: string])[];

/** Reads arguments as getopt_long does: -cX, -c X, -lc X, --name=X, --name X, and any unique start of a name. */
export function* optionsOf(words: readonly Excerpt[], table: OptionTable): Generator<Option> {
  let ended = false;
  for (let index = 0, at = words[0]; at; at = words[++index]) {
    const { text } = at;
    if (ended || !/^-\D/.test(text)) yield { name: "", value: at, at };
    else if (text === "--") ended = true;
    else if (text.startsWith("--")) {
      const [written = at, value] = at.cut(/=/) ?? [];
      const known = longName(written.text.slice(2), table);
      // Of the options that the table lacks, only those that set something take a value that could pass for a setting.
      const takesNext =
        known !== undefined || (/^--(?:set|try)-/.test(text) && !words[index + 1]?.text.startsWith("-"));
      yield { name: known ?? written.text.slice(2), value: value ?? (takesNext ? words[++index] : undefined), at };
    } else {
      const place = text.split("").findIndex((letter) => table.some((option) => option[1] === letter));
      const name = table.find(([, letter]) => letter === text[place])?.[0];
      if (name) yield { name, value: place + 1 < text.length ? at.slice(place + 1) : words[++index], at };
    }
  }
}

function longName(written: string, table: OptionTable): string | undefined {
  const names = table.map(([name]) => name).filter((name) => name.startsWith(written));
  return names.length === 1 ? names[0] : names.find((name) => name === written);
}
