// Names the files that import cannot read, so that each is refused for what it is.
import { PROFILE_SECTION } from "../profile/profile.ts";
import { hasType } from "../recorded/listing/syntax.ts";
import { error, type Diagnostic } from "../text/diagnostic.ts";
import type { Sample } from "./excerpt.ts";
import { holdsSetter } from "./tools/index.ts";

/** Each with its file names, its interpreters, and a line that gives it away when it has neither. */
const LANGUAGES: [kind: string, name: RegExp, interpreter?: RegExp, line?: RegExp][] = [
  [
    "a JavaScript program",
    /\.[cm]?[jt]s$/,
    /\b(?:node|deno|bun)\b/,
    /^(?:import .* from ["']|(?:const|var) .*= require\()/,
  ],
  [
    "a Python program",
    /\.(?:py|ipynb)$/,
    /python/,
    /^(?:import [\w., ]+$|from [\w.]+ import |def \w+\(.*:$|(?:os\.system|subprocess\.\w+)\()/,
  ],
  ["a C or C++ program", /\.(?:[ch](?:pp)?|cc|cxx)$/, undefined, /^(?:int|void) main\s*\(/],
  ["a Perl program", /\.p[lm]$/, /perl/],
  ["a Ruby program", /\.rb$/, /ruby/],
  ["a PHP program", /\.php$/, /php/, /^<\?php/],
  ["a Lua program", /\.lua$/, /lua/],
  ["a Go program", /\.go$/, undefined, /^package main$/],
  ["a Rust program", /\.rs$/, undefined, /^fn main\(/],
  ["a Java program", /\.java$/],
  ["a fish script", /\.fish$/, /\bfish\b/],
  ["a PowerShell script", /\.ps1$/, /pwsh/],
  ["a Nix expression", /\.nix$/],
  ["a Makefile", /(?:^|\/)(?:GNUm|M|m)akefile$|\.mk$/, /\bmake\b/],
  ["a Dockerfile", /(?:^|\/)Dockerfile$/],
];

/** camstate's own files, and the listings that it reads as devices. */
export function ownFile({ file, text, lines }: Sample): Diagnostic | undefined {
  if (lines.length === 0) return error("empty", `${file} is empty, or holds only comments`, "Check the path.");
  if (holdsSetter(lines.join("\n"))) return undefined;
  const [indent = ""] = /^ *(?=[^\s#-])/m.exec(text) ?? [];
  if (PROFILE_SECTION.test(text.replaceAll(`\n${indent}`, "\n").trimStart())) {
    return lines[0]?.startsWith("{") && lines.some((line) => /"controls"\s*:\s*\[/.test(line))
      ? recorded(file, "a camstate snapshot")
      : error("already-profile", `${file} is a camstate profile already`, `Use it as it is: camstate plan ${file}`);
  }
  const isListing = lines.some((line) => hasType(line) || line.startsWith("Driver Info"));
  return isListing ? recorded(file, "a v4l2-ctl listing") : undefined;
}

/** Such as "a Python program". The #! line counts first, then the name, then the text. */
export function languageOf({ file, text, lines }: Sample): string | undefined {
  const [shebang] = /^#!.*/.exec(text) ?? [];
  if (shebang) return LANGUAGES.find(([, , interpreter]) => interpreter?.test(shebang))?.[0];
  const named = LANGUAGES.find(([, name]) => name.test(file));
  const isShell = /\.(?:ba)?sh$/.test(file);
  return (named ?? LANGUAGES.find(([, , , line]) => line && !isShell && lines.some((each) => line.test(each))))?.[0];
}

/** "YAML", "JSON" or "XML", for text with a structure that no list and no script has. */
export function structureOf({ lines }: Sample): string | undefined {
  const [first = "", second = ""] = lines;
  if (/^<[?!a-z]/i.test(first)) return "XML";
  if (/^[[{\s]+"[^"]*"\s*:/.test(first + second + (lines[2] ?? ""))) return "JSON";
  const isItem = (line = ""): boolean => /^(?:- |[^\s=:]+:(?:\s|$))/.test(line);
  const isNested = lines.some(
    (line, at) =>
      /^(?:- [\w.-]+: |\{[\w"' ]+: )/.test(line) || (/^[^\s=]+:(?: +[&#].*)?$/.test(line) && isItem(lines[at + 1])),
  );
  return /^(?:---|%YAML)/.test(first) || ((isItem(first) || first.startsWith("{")) && isNested) ? "YAML" : undefined;
}

function recorded(file: string, kind: string): Diagnostic {
  const fix = `Turn it into a profile with: camstate capture -d ${file}`;
  return error("recorded-device", `${file} is ${kind}, not a settings file`, fix);
}
