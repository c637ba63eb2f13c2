// What rig.test.ts calls inside the guest.
import { release } from "node:os";
import koffi from "koffi";

const getpid = koffi.load("libc.so.6").func("int getpid()");

export async function identify<T>(echo: T): Promise<{ release: string; pid: number; echo: T }> {
  return { release: release(), pid: getpid(), echo };
}

export async function fail(message: string): Promise<void> {
  throw new Error(message);
}
