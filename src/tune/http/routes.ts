// The routes under /api/. docs/tune.md describes them.
import type { IncomingMessage, ServerResponse } from "node:http";
import { STATUS } from "../../apply/status.ts";
import { isStreamKey } from "../../stream/stream.ts";
import type { Answer, Settings } from "../api.ts";
import type { CameraPanel } from "../camera/panel.ts";
import type { Tuning } from "../camera/tuning.ts";
import type { Cameras } from "../cameras.ts";
import { sendFrame, sendStream } from "./frames.ts";
import { BadRequest, isObject, readBody } from "./guards.ts";

export interface Call {
  request: IncomingMessage;
  response: ServerResponse;
  cameras: Cameras;
  panel: CameraPanel;
  /** The revision or the frame that the asker has. */
  after: number | undefined;
}

interface Route {
  method: "GET" | "POST";
  handle(call: Call): Promise<void>;
}

export const ROUTES = new Map<string, Route>([
  ["/api/state", { method: "GET", handle: sendState }],
  ["/api/frame", { method: "GET", handle: ({ panel, after, response }) => sendFrame(panel, after, response) }],
  ["/api/stream", { method: "GET", handle: ({ panel, response }) => sendStream(panel, response) }],
  ["/api/set", action(settingsIn, (tuning, settings) => tuning.set(settings), false)],
  ["/api/compare", action(heldIn, (tuning, held) => tuning.compare(held))],
  ["/api/lock", action(ignored, (tuning) => tuning.lock())],
  ["/api/revert", action(ignored, (tuning) => tuning.revert())],
  ["/api/save", action(ignored, (tuning) => tuning.save())],
  ["/api/apply-file", action(ignored, (tuning) => tuning.applyFile())],
  ["/api/keep-mine", action(ignored, (tuning) => tuning.keepMine())],
]);

export function sendJson(response: ServerResponse, httpStatus: number, body: object): void {
  response.writeHead(httpStatus, { "content-type": "application/json; charset=utf-8" }).end(JSON.stringify(body));
}

async function sendState({ response, cameras, panel, after }: Call): Promise<void> {
  sendJson(response, 200, await cameras.follow(panel, after, () => response.destroyed));
}

/** Without `review`, the answer does not wait for the unsaved lines to be worked out. */
function action<T>(
  read: (body: Record<string, unknown>) => T,
  act: (tuning: Tuning, input: T) => Promise<Answer>,
  review = true,
): Route {
  return {
    method: "POST",
    async handle({ request, response, cameras, panel }) {
      const input = read(await readBody(request));
      // A motor or a failing camera can take longer than an idle connection may last.
      response.setTimeout(0);
      const answer = await panel.act((tuning) => act(tuning, input));
      if (review) await panel.refresh(true);
      sendJson(response, answer.status === STATUS.done ? 200 : 409, { ...answer, state: cameras.stateOf(panel) });
    },
  };
}

function ignored(): void {}

function heldIn({ held }: Record<string, unknown>): boolean {
  if (typeof held === "boolean") return held;
  throw new BadRequest(400, 'the body must be {"held": true} or {"held": false}');
}

/** No other key of a profile is taken: `extends` would read files, and `vendor_controls` reach a camera's firmware. */
function settingsIn(body: Record<string, unknown>): Settings {
  const { controls = {}, stream = {}, ...others } = body;
  const isStream = ([key, value]: [string, unknown]): boolean =>
    isStreamKey(key) && (typeof value === "string" || typeof value === "number");
  const sound = isObject(controls) && isObject(stream) && Object.entries(stream).every(isStream);
  if (sound && Object.keys(others).length === 0) return body;
  const example =
    '{"controls": {"brightness": 140}, "stream": {"pixel_format": "MJPG", "size": "1280x720", "fps": 30}}';
  throw new BadRequest(400, "the body may hold only controls and stream, as a profile does", `For example: ${example}`);
}
