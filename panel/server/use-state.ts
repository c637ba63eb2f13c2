import { useCallback, useEffect, useState } from "preact/hooks";
import type { PanelState } from "../../src/tune/api.ts";
import { usePageEvent } from "../use-page-event.ts";
import { pause, request, withDeadline } from "./request.ts";

/** "refused" means that the token is not this run's. */
export type Connection = "connecting" | "connected" | "lost" | "refused";

const RETRY_MS = 1000;
const BETWEEN_POLLS_MS = 100;
/** The server answers within 10 s, changed or not. */
const DEADLINE_MS = 20_000;

interface Followed {
  state?: PanelState;
  connection: Connection;
  /** Takes the state that came with an answer, unless a newer one is here. */
  accept(state: PanelState): void;
}

/** Follows the server's state for one camera, or for its first when `camera` is empty. */
export function useServerState(camera: string, active: boolean, onUnknown: () => void): Followed {
  const [state, setState] = useState<PanelState>();
  const [connection, setConnection] = useState<Connection>("connecting");

  const accept = useCallback((next: PanelState) => {
    setState((shown) => (shown && shown.camera.id === next.camera.id && next.revision > shown.revision ? next : shown));
  }, []);

  useEffect(() => {
    if (!active) return undefined;
    const controller = new AbortController();
    const poll = async (after: string, signal: AbortSignal): Promise<PanelState | Connection> => {
      const response = await request("state", { camera, after }, { signal });
      if (response.status === 404) onUnknown();
      if (response.ok) return (await response.json()) as PanelState;
      return response.status === 401 ? "refused" : "lost";
    };
    const follow = async (): Promise<void> => {
      for (let after = ""; !controller.signal.aborted;) {
        const result = await withDeadline(controller.signal, DEADLINE_MS, (signal) => poll(after, signal)).catch(
          (): Connection => "lost",
        );
        if (controller.signal.aborted) return;
        const failed = typeof result === "string";
        setConnection(failed ? result : "connected");
        if (!failed) setState((shown) => (after && shown && shown.revision > result.revision ? shown : result));
        after = failed ? "" : String(result.revision);
        await pause(failed ? RETRY_MS : BETWEEN_POLLS_MS);
      }
    };
    void follow();
    return () => controller.abort();
  }, [camera, active]);

  return { state, connection, accept };
}

/** A page in a background tab asks for nothing, which frees the camera. */
export function useVisible(): boolean {
  const [visible, setVisible] = useState(!document.hidden);
  usePageEvent("visibilitychange", () => setVisible(!document.hidden));
  return visible;
}
