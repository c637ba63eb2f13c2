import type { DiagnosticRecord } from "../../src/index.ts";
import { printable } from "../../src/text/escape.ts";
import { lines, paletteFor, wrap, type Look } from "./layout.ts";

const MOST_SHOWN = 100;

export function renderDiagnostics(diagnostics: readonly DiagnosticRecord[], look: Look): string {
  // In a flood, errors must not drown in notes.
  const errorsFirst = [...diagnostics].sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
  const shown = diagnostics.length > MOST_SHOWN ? errorsFirst.slice(0, MOST_SHOWN) : diagnostics;
  const more =
    diagnostics.length > MOST_SHOWN ? [`... and ${diagnostics.length - MOST_SHOWN} more. --json lists them all.`] : [];
  return lines([...shown.flatMap((diagnostic) => rowsOf(diagnostic, look)), ...more]);
}

function rowsOf({ severity, summary, detail, source }: DiagnosticRecord, look: Look): string[] {
  const { bold, cyan, red, yellow } = paletteFor(look);
  const tint = { error: red, warning: yellow, note: cyan }[severity];
  const width = (look.columns ?? Infinity) - 2;
  const [first = "", ...rest] = wrap(`${severity}: ${printable(summary)}`, width);
  return [
    bold(tint(`${severity}:`)) + first.slice(severity.length + 1),
    ...rest.map((row) => `  ${row}`),
    ...(source ? excerpt(source, tint) : []),
    ...(detail?.split("\n") ?? []).flatMap((row) => wrap(printable(row), width)).map((row) => `  ${row}`),
  ];
}

function excerpt(
  { file, line, column, length, text, textColumn = 1 }: NonNullable<DiagnosticRecord["source"]>,
  tint: (text: string) => string,
): string[] {
  const shown = (part: string): string => printable(part.replaceAll("\t", " "));
  const at = column - textColumn;
  const marks = "^".repeat(Math.max(1, shown(text.slice(at, at + length)).length));
  return [
    `  ${printable(file)}:${line}:${column}`,
    `    ${line} | ${shown(text)}`,
    `    ${" ".repeat(String(line).length)} | ${" ".repeat(shown(text.slice(0, at)).length)}${tint(marks)}`,
  ];
}
