import type { Control, Write } from "../control/control.ts";

/** An open device. Every asynchronous method throws DeviceError when the device is gone or has stopped answering. */
export interface Device {
  /** Each query is a slow transfer, and may upset the firmware: ask only for what is needed. */
  readonly slow: boolean;
  hasControls(): Promise<boolean>;
  /** Every control, with its value where that can be read. */
  readAll(): Promise<Control[]>;
  /** The same for these IDs. Those that the device lacks are left out. */
  read(ids: readonly number[]): Promise<Control[]>;
  /** Throws DeviceError when the driver would refuse these writes. Passing promises nothing. */
  check(writes: readonly Write[]): Promise<void>;
  /** Throws DeviceError on a refusal, and then any of the writes may have happened. */
  write(writes: readonly Write[]): Promise<void>;
  /** False while another process holds the lock. `close` releases it. */
  tryLock(): boolean;
  close(): Promise<void>;
}

export type Fault = "gone" | "busy" | "timeout" | "denied" | "power" | "invalid" | "refused";

export class DeviceError extends Error {
  readonly fault: Fault;
  /** The system's name for the error, such as EPIPE. */
  readonly errno: string;
  /** The control that the driver blames, when it names one. */
  readonly controlId: number | undefined;

  constructor(fault: Fault, errno: string, controlId?: number) {
    super(`${fault} (${errno})`);
    this.fault = fault;
    this.errno = errno;
    this.controlId = controlId;
  }
}

/** The error as a DeviceError. Anything else is a bug, and is thrown on. */
export function asDeviceError(thrown: unknown): DeviceError {
  if (thrown instanceof DeviceError) return thrown;
  throw thrown;
}

export async function readIds(device: Device, controls: readonly Control[]): Promise<Control[]> {
  return device.read(controls.map(({ id }) => id));
}
