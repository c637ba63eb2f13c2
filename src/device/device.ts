import type { Control, Write } from "../control/control.ts";
import { isVendor, type VendorControl } from "../control/vendor.ts";
import type { StreamMode } from "../generated/types.ts";
import type { Stream } from "../stream/stream.ts";

/** An open device. Every asynchronous method throws DeviceError when the device is gone or has stopped answering. */
export interface Device {
  /** Each query is a slow transfer, and may upset the firmware: ask only for what is needed. */
  readonly slow: boolean;
  readonly stream: DeviceStream;
  hasControls(): Promise<boolean>;
  /**
   * Every control, with its value where that can be read. The stream's three are not among them. The vendor settings
   * that the table knows are, unless `vendor` is false, which saves their transfers.
   */
  readAll(options?: { vendor?: boolean }): Promise<Control[]>;
  /**
   * The same for these IDs, which may be the stream's. Those that the device lacks are left out, but a vendor setting
   * that is `declared` or in the table then comes back disabled, with the reason.
   */
  read(ids: readonly number[], declared?: readonly VendorControl[]): Promise<Control[]>;
  /** Throws DeviceError when the driver would refuse these writes. Passing promises nothing. */
  check(writes: readonly Write[]): Promise<void>;
  /** Throws DeviceError on a refusal, and then any of the writes may have happened. */
  write(writes: readonly Write[]): Promise<void>;
  /** False while another process holds the lock. `close` releases it. */
  tryLock(): boolean;
  close(): Promise<void>;
}

/** What a change of the stream depends on. Its values are read and written as controls. */
export interface DeviceStream {
  /**
   * Nothing when they are not known. With `wanted`, other pixel formats may be left out, and a range of sizes has the
   * rates of the wanted size.
   */
  modes(wanted?: Stream): Promise<StreamMode[] | undefined>;
  /** Nothing while the stream is free to change. Otherwise the programs in the way, as far as they are known. */
  streamers(): Promise<string[] | undefined>;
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
  return device.read(
    controls.map(({ id }) => id),
    controls.filter(isVendor),
  );
}
