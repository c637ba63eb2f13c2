import { useMemo, useState } from "preact/hooks";
import type { DiagnosticRecord } from "../../src/generated/types.ts";
import type { Answer, Json, PanelState, Settings } from "../../src/tune/api.ts";
import { Outbox } from "./outbox.ts";
import { post } from "./request.ts";

export interface Tuning {
  /** What to show for a control in place of its true value, while a write is on its way. */
  pending: ReadonlyMap<string, Json>;
  /** What the last write to each control had to say. */
  remarks: ReadonlyMap<string, DiagnosticRecord[]>;
  /** Writes settings on behalf of the control `key`. A later write with a `shown` value overtakes one that still waits. */
  set(key: string, settings: Settings, shown?: Json): Promise<void>;
  /** Calls another route, after the writes that wait. */
  call(route: string, body?: object): Promise<Answer | undefined>;
}

export function useTuning(camera: string, accept: (state: PanelState) => void): Tuning {
  const [, redraw] = useState({});
  return useMemo((): Tuning => {
    const outbox = new Outbox();
    const pending = new Map<string, Json>();
    const remarks = new Map<string, DiagnosticRecord[]>();
    const newest = new Map<string, Settings>();
    const send = async (topic: string | undefined, route: string, body?: object): Promise<Answer | undefined> => {
      const answer = await outbox.send(topic, () => post(route, camera, body));
      if (answer?.state) accept(answer.state);
      return answer;
    };
    return {
      pending,
      remarks,
      async set(key, settings, shown) {
        newest.set(key, settings);
        if (shown !== undefined) pending.set(key, shown);
        redraw({});
        const answer = await send(shown === undefined ? undefined : key, "set", settings);
        if (!answer || newest.get(key) !== settings) return;
        pending.delete(key);
        remarks.set(key, answer.diagnostics);
        redraw({});
      },
      call(route, body) {
        remarks.clear();
        return send(undefined, route, body);
      },
    };
  }, [camera, accept]);
}
