const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let controller: AbortController | undefined;

/** From the first call on, these signals no longer end the process: they abort this, with their name as the reason. */
export function stopSignal(): AbortSignal {
  if (!controller) {
    const created = (controller = new AbortController());
    for (const name of SIGNALS) process.on(name, () => created.abort(name));
  }
  return controller.signal;
}
