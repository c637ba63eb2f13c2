import { STATUS } from "../src/apply/status.ts";
import { reasonOf } from "../src/files/errors.ts";
import type { Status } from "../src/index.ts";
import { error, internalError, Refusal } from "../src/text/diagnostic.ts";
import { print, type Command } from "./command.ts";
import { parse } from "./parse.ts";
import { renderDiagnostics } from "./render/diagnostics.ts";
import type { Terminal } from "./terminal.ts";

/** Runs one command line, and resolves to its exit status. */
export async function run(argv: readonly string[], terminal: Terminal): Promise<Status> {
  let command: Command | undefined;
  let status: Status = STATUS.done;
  try {
    const parsed = await parse(argv, terminal.out.columns);
    command = parsed.command;
    if (parsed.command) status = await parsed.command.run(parsed.values, terminal);
    else terminal.out.write(parsed.text);
  } catch (thrown) {
    const refused = thrown instanceof Refusal;
    // After a bug, nothing is known of a device that the command could write to.
    const failure = {
      status: refused || !command?.writes ? STATUS.refused : STATUS.unrestored,
      diagnostics: refused ? thrown.diagnostics : [internalError(thrown)],
    };
    status = print(
      { version: 1, kind: "usage", changed: false, ...failure },
      argv.includes("--json"),
      terminal,
      () => "",
    );
  }
  const { failure } = terminal.out;
  if (failure === undefined) return status;
  const lost = error(
    "unwritable",
    `cannot write to standard output: ${reasonOf(failure)}`,
    "Make room, or send the output elsewhere.",
  );
  terminal.err.write(renderDiagnostics([lost], terminal.err));
  return command?.writes ? status : STATUS.refused;
}
