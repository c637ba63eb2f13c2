import type { DiagnosticRecord, WatchEvent } from "../../src/index.ts";
import { printable } from "../../src/text/escape.ts";
import { changeText } from "./run.ts";

/** One line. A service's log has its own times, so they are shown only to a person. */
export function renderEvent({ time, message, changes = [], diagnostics }: WatchEvent, withTime: boolean): string {
  const written = changes
    .filter(({ action }) => action === "change")
    .map((change) => `${change.control} ${changeText(change)}`);
  const details = [written.join(", "), ...diagnostics.map(inOneLine)].filter(Boolean).join("; ");
  const clock = withTime ? `${new Date(time).toTimeString().slice(0, 8)} ` : "";
  return `${clock}${printable(details ? `${message}: ${details}` : message)}\n`;
}

function inOneLine({ severity, summary, detail, source }: DiagnosticRecord): string {
  const place = source ? ` (${source.file}:${source.line}:${source.column})` : "";
  return `${severity}: ${summary}${place}${detail ? `. ${detail.replace(/\s*\n\s*/g, " ")}` : ""}`;
}
