import type { RunReport } from "../../src/index.ts";
import { printable } from "../../src/text/escape.ts";
import { lines, paletteFor, widest, type Look } from "./layout.ts";
import { renderRun } from "./run.ts";

export function renderSet(report: RunReport, look: Look): string {
  return renderRun(report, look) + lines(report.saved ? savedRows(report.saved, look) : []);
}

function savedRows({ file, created, lines: changed }: NonNullable<RunReport["saved"]>, look: Look): string[] {
  const { bold, yellow } = paletteFor(look);
  if (changed.length === 0) return [`${printable(file)} has these values already.`];
  const width = widest(changed.map(({ line }) => String(line)));
  const rows = changed.map(
    ({ kind, line, text }) =>
      `  ${yellow(kind === "added" ? "+" : "-")} ${String(line).padStart(width)} | ${printable(text.replaceAll("\t", "  "))}`,
  );
  return [bold(`Saved to ${created ? "the new profile " : ""}${printable(file)}:`), ...rows];
}
