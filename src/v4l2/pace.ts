// Spaces the requests to a camera whose firmware hangs under quick ones.
import type { RequestName } from "./abi.ts";
import type { Descriptor } from "./descriptor.ts";

/** The driver answers the others by itself. */
const REACH_THE_CAMERA: RequestName[] = [
  "QUERYCTRL",
  "QUERY_EXT_CTRL",
  "G_CTRL",
  "S_CTRL",
  "G_EXT_CTRLS",
  "S_EXT_CTRLS",
  "TRY_EXT_CTRLS",
  "UVC_QUERY",
  "S_FMT",
  "TRY_FMT",
  "S_PARM",
];

/** Gives a wrapper for each descriptor of one camera. The first request waits too: another process may just have sent one. */
export function pacer(gapMs: number): (descriptor: Descriptor) => Descriptor {
  let last = Promise.resolve(performance.now());
  const inTurn = <T>(send: () => Promise<T>): Promise<T> => {
    const result = last.then((time) => sleepUntil(time + gapMs)).then(send);
    last = result.then(now, now);
    return result;
  };
  return (descriptor) => {
    const paced = new Set(REACH_THE_CAMERA.map((name) => descriptor.abi.request[name]));
    const ioctl: Descriptor["ioctl"] = (request, argument) =>
      paced.has(request) ? inTurn(() => descriptor.ioctl(request, argument)) : descriptor.ioctl(request, argument);
    return { ...descriptor, ioctl, paced: true };
  };
}

function now(): number {
  return performance.now();
}

/** A timer may fire a little early. */
async function sleepUntil(time: number): Promise<void> {
  while (now() < time) await new Promise((resolve) => setTimeout(resolve, Math.ceil(time - now())));
}
