import type { DiagnosticRecord } from "../generated/types.ts";

export type Diagnostic = DiagnosticRecord;
export type SourceRange = NonNullable<Diagnostic["source"]>;

type Make = (code: string, summary: string, detail?: string, source?: SourceRange) => Diagnostic;

function maker(severity: Diagnostic["severity"]): Make {
  return (code, summary, detail, source) => ({
    severity,
    code,
    summary,
    ...(detail ? { detail } : {}),
    ...(source ? { source } : {}),
  });
}

export const error = maker("error");
export const warning = maker("warning");
export const note = maker("note");

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** Thrown where a problem leaves nothing more to check. Every operation turns it into a report. */
export class Refusal extends Error {
  readonly diagnostics: Diagnostic[];

  constructor(...diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.summary);
    this.diagnostics = diagnostics;
  }
}

/** The cause is a device's present state and not what was asked, so a later try may succeed. */
export class PassingRefusal extends Refusal {}

/** The device is not there. */
export class NoDevice extends Refusal {}

/** A file could not be read at all, so nothing is known against its text. */
export class Unreadable extends Refusal {}

/** The text is not in the language that was tried. */
export class BadSyntax extends Refusal {}

/** The diagnostics of a refusal. Anything else is a bug, and is thrown on. */
export function diagnosticsOf(thrown: unknown): Diagnostic[] {
  if (thrown instanceof Refusal) return thrown.diagnostics;
  throw thrown;
}

/** For what neither a user nor a device should be able to cause. */
export function internalError(bug: unknown): Diagnostic {
  const trace = bug instanceof Error ? (bug.stack ?? bug.message) : String(bug);
  return error("internal", "camstate has met a bug of its own", `Please report it, with this text:\n${trace}`);
}

/** Several files with one base, or several devices with one signal, raise the same problem more than once. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ severity, summary, source }: Diagnostic): string =>
    [severity, summary, source?.file, source?.line, source?.column].join("\0");
  return [...new Map(diagnostics.map((diagnostic) => [keyOf(diagnostic), diagnostic])).values()];
}
