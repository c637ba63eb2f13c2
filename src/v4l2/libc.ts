import { constants } from "node:os";
import koffi from "koffi";

/** A result that is not negative, or the name of the error. */
export type Result = number | string;

type Argument = number | string | Buffer;

export const libc = koffi.load(null);

export function resultOf(returned: number): Result {
  if (returned >= 0) return returned;
  const errno = koffi.errno();
  return (
    Object.entries(constants.errno).find(([, number]) => number === errno)?.[0] ?? LINUX_ONLY[errno] ?? `errno ${errno}`
  );
}

/** What USB and media drivers return, and Node.js has no name for. */
const LINUX_ONLY: Record<number, string> = {
  56: "EBADRQC",
  66: "EREMOTE",
  70: "ECOMM",
  77: "EBADFD",
  108: "ESHUTDOWN",
  121: "EREMOTEIO",
  123: "ENOMEDIUM",
};

function plain<Arguments extends Argument[]>(prototype: string): (...values: Arguments) => Result {
  const call = libc.func(prototype);
  return (...values) => resultOf(call(...values) as number);
}

/** Runs on a worker thread, so the call may block. Interrupted calls are made again. */
function blocking<Arguments extends Argument[]>(prototype: string): (...values: Arguments) => Promise<Result> {
  const call = libc.func(prototype);
  const once = (values: Arguments): Promise<Result> =>
    new Promise((resolve, reject) => {
      call.async(...values, (failure: unknown, returned: number) =>
        failure ? reject(failure) : resolve(resultOf(returned)),
      );
    });
  return async (...values) => {
    for (;;) {
      const result = await once(values);
      if (result !== "EINTR") return result;
    }
  };
}

export const ioctl = blocking<[number, number, Buffer]>("int ioctl(int, unsigned long, void *)");
export const poll = blocking<[Buffer, number, number]>("int poll(void *, unsigned long, int)");
export const flock = plain<[number, number]>("int flock(int, int)");
export const eventfd = plain<[number, number]>("int eventfd(unsigned int, int)");
export const inotifyInit = plain<[number]>("int inotify_init1(int)");
export const inotifyAddWatch = plain<[number, string, number]>("int inotify_add_watch(int, const char *, uint32_t)");
export const inotifyRemoveWatch = plain<[number, number]>("int inotify_rm_watch(int, int)");

export function addressOf(buffer: Buffer): bigint {
  return koffi.address(buffer);
}
