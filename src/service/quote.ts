// Paths in systemd's unit files. The udev rule holds none.

/** One word of a setting, in which systemd would expand %. */
export function quotePath(path: string): string {
  return `"${path.replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
}

/** systemd expands $ too in the arguments of a command, though not in the path of its program. */
export function quoteCommand(program: string, argument: string): string {
  return `${quotePath(program)} ${quotePath(argument.replaceAll("$", () => "$$"))}`;
}

/** The two paths that `quoteCommand` was given for a unit's ExecStart. */
export function commandIn(unit: string): [program: string, argument: string] | undefined {
  const [, program, argument] = /^ExecStart="((?:[^"\\]|\\.)*)" "((?:[^"\\]|\\.)*)"/m.exec(unit) ?? [];
  if (program === undefined || argument === undefined) return undefined;
  return [unquote(program), unquote(argument).replaceAll("$$", "$")];
}

function unquote(word: string): string {
  return word.replace(/\\(.)/g, "$1").replaceAll("%%", "%");
}

/** The text behind a unit's instance name. A dash stays a dash, so that an ordinary name needs no systemd-escape. */
export function unescapeInstance(instance: string): string {
  const bytes = Buffer.from(instance)
    .toString("latin1")
    .replace(/\\x([\da-f]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(bytes, "latin1").toString();
}
