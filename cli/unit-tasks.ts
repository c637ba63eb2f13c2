// What `service run` does for each unit, with its log written for the journal.
import { STATUS } from "../src/apply/status.ts";
import type { Status, WatchEvent } from "../src/index.ts";
import type { UnitContext } from "../src/service/attempts.ts";
import * as service from "../src/service/index.ts";
import { serveDeviceUnits, type DeviceRequest } from "../src/service/socket.ts";
import { internalError, Refusal } from "../src/text/diagnostic.ts";
import { tellWaits, usageError } from "./command.ts";
import { renderDiagnostics } from "./render/diagnostics.ts";
import { renderEvent } from "./render/event.ts";
import { renderTry, withPriority } from "./render/service.ts";
import { stayResident } from "./resident.ts";
import { stopSignal } from "./signals.ts";
import type { Terminal } from "./terminal.ts";

export async function runTask(task: string | undefined, name: string | undefined, terminal: Terminal): Promise<Status> {
  const signal = stopSignal();
  if (task === "arrivals") return serveDeviceUnits({ signal, onRequest, log: (text) => terminal.out.write(text) });
  const context = contextFor(terminal, signal);
  if (task === "device" && name) return service.onDevice(`/dev/${name}`, context);
  if (task === "profile" && name) return service.untilApplied(name, context);
  if (task === "resume") return service.onResume(context);
  if (task === "watch") {
    await stayResident();
    return service.keepWatch(context, (event: WatchEvent) =>
      terminal.out.write(withPriority(renderEvent(event, false), event.diagnostics)),
    );
  }
  throw usageError(
    `service run cannot do "${task}"`,
    "The units may be a newer camstate's. Run: sudo camstate service install",
  );
}

function contextFor(terminal: Terminal, signal: AbortSignal): UnitContext & { signal: AbortSignal } {
  const { out } = terminal;
  return {
    ...service.systemAt(undefined).environment,
    folder: service.PROFILE_FOLDER,
    signal,
    onWait: tellWaits(terminal),
    onReport: (report) => out.write(renderTry(report, out)),
  };
}

/** What goes wrong for one device fails its unit alone. */
async function onRequest({ name, signal, log }: DeviceRequest): Promise<Status> {
  const out = { write: log, colour: false };
  try {
    return await service.onDevice(`/dev/${name}`, contextFor({ out, err: out }, signal));
  } catch (thrown) {
    const refused = thrown instanceof Refusal;
    const diagnostics = refused ? thrown.diagnostics : [internalError(thrown)];
    log(withPriority(renderDiagnostics(diagnostics, out), diagnostics));
    return refused ? STATUS.refused : STATUS.unrestored;
  }
}
