import { connect, type Socket } from "node:net";
import { bytes, NOTHING, u16, u32, u8 } from "./bytes.ts";
import * as usb from "./descriptors.ts";
import type { UsbDevice } from "./usb-device.ts";

const PACKET = {
  hello: 0,
  deviceConnect: 1,
  interfaceInfo: 4,
  endpointInfo: 5,
  setConfiguration: 6,
  getConfiguration: 7,
  configurationStatus: 8,
  setAltSetting: 9,
  getAltSetting: 10,
  altSettingStatus: 11,
  cancel: 21,
  control: 100,
  bulk: 101,
} as const;
const STATUS = { success: 0, cancelled: 1, stall: 4 } as const;
const ENDPOINT_TYPE = { control: 0, bulk: 2, invalid: 255 } as const;
/** Device version, packet sizes, 64-bit IDs and 32-bit bulk lengths: QEMU's xHCI needs them. */
const CAPABILITIES = 0b1110010;
const CONTROL_ENDPOINT = 0;
const HIGH_SPEED = 2;
const DEVICE_TO_HOST = 0x80;
const TRANSFER_HEADER_BYTES = 10;
/** Interface and endpoint tables have this many slots; IN endpoints take the upper half. */
const SLOTS = 32;

interface Packet {
  type: number;
  id: bigint;
  body: Buffer;
}

/** The cable: presents a device to one of QEMU's USB ports over the usbredir protocol. */
export class UsbRedirLink {
  readonly #device: UsbDevice;
  readonly #socket: Socket;
  readonly #unanswered = new Map<bigint, Packet>();
  /** Each endpoint serves its transfers in order, and none waits for another. */
  readonly #queues = new Map<number, Promise<void>>();
  #received: Buffer = NOTHING;
  /** IDs widen from 32 to 64 bits after the two hellos. */
  #greeted = false;

  constructor(device: UsbDevice, socketPath: string) {
    this.#device = device;
    this.#socket = connect(socketPath);
    this.#socket.on("data", (data) => this.#receive(data));
    // A broken socket is a pulled cable, which the guest reports.
    this.#socket.on("error", () => this.close());
    this.#send(PACKET.hello, 0n, Buffer.concat([Buffer.from("camstate rig")], 64), u32(CAPABILITIES));
  }

  close(): void {
    this.#unanswered.clear();
    this.#socket.destroy();
  }

  get #headerBytes(): number {
    return this.#greeted ? 16 : 12;
  }

  #send(type: number, id: bigint, ...parts: Buffer[]): void {
    const body = bytes(...parts);
    const header = bytes(u32(type, body.length), Buffer.alloc(8));
    header.writeBigUInt64LE(id, 8);
    this.#socket.write(bytes(header.subarray(0, this.#headerBytes), body));
  }

  #receive(data: Buffer): void {
    this.#received = bytes(this.#received, data);
    while (this.#received.length >= this.#headerBytes) {
      const input = this.#received;
      const end = this.#headerBytes + input.readUInt32LE(4);
      if (input.length < end) return;
      this.#received = input.subarray(end);
      const id = this.#greeted ? input.readBigUInt64LE(8) : 0n;
      this.#dispatch({ type: input.readUInt32LE(0), id, body: input.subarray(this.#headerBytes, end) });
    }
  }

  #dispatch(packet: Packet): void {
    switch (packet.type) {
      case PACKET.hello:
        this.#greeted = true;
        this.#announce();
        return this.#send(
          PACKET.deviceConnect,
          0n,
          u8(HIGH_SPEED),
          usb.DEVICE_CLASS,
          usb.identity(this.#device.description),
        );
      case PACKET.setConfiguration:
      case PACKET.getConfiguration:
        this.#announce();
        return this.#send(PACKET.configurationStatus, packet.id, u8(STATUS.success, 1));
      case PACKET.setAltSetting:
      case PACKET.getAltSetting:
        return this.#send(PACKET.altSettingStatus, packet.id, u8(STATUS.success, packet.body.readUInt8(0), 0));
      case PACKET.control:
        return this.#enqueue(CONTROL_ENDPOINT, packet, () => this.#control(packet));
      case PACKET.bulk:
        return this.#enqueue(packet.body.readUInt8(0), packet, () => this.#bulk(packet));
      case PACKET.cancel: {
        // QEMU reuses IDs, and would drop the next answer with this one if the cancelled transfer got none.
        const transfer = this.#unanswered.get(packet.id);
        if (transfer) this.#answer(transfer, STATUS.cancelled);
      }
    }
  }

  #announce(): void {
    const table = (...values: number[]) => Buffer.concat([u8(...values)], SLOTS);
    const functions = this.#device.streams.map((stream) => stream.function);
    const numbers = functions.flatMap(({ interfaces }) => [interfaces.control, interfaces.streaming]);
    const classes = table(...numbers.map(() => usb.VIDEO_CLASS));
    const subclasses = table(...functions.flatMap(() => [usb.SUBCLASS.control, usb.SUBCLASS.streaming]));
    this.#send(PACKET.interfaceInfo, 0n, u32(numbers.length), table(...numbers), classes, subclasses, table());

    const endpoints = (control: number, video: (interfaceNumber: number) => number, unused = 0) =>
      Array.from({ length: SLOTS }, (_, slot) => {
        if (slot % (SLOTS / 2) === CONTROL_ENDPOINT) return control;
        const owner = functions.find(({ endpoint }) => endpoint - DEVICE_TO_HOST === slot - SLOTS / 2);
        return owner ? video(owner.interfaces.streaming) : unused;
      });
    const types = u8(...endpoints(ENDPOINT_TYPE.control, () => ENDPOINT_TYPE.bulk, ENDPOINT_TYPE.invalid));
    const interfaces = u8(...endpoints(0, (interfaceNumber) => interfaceNumber));
    const sizes = u16(...endpoints(usb.CONTROL_PACKET_SIZE, () => usb.VIDEO_PACKET_SIZE));
    this.#send(PACKET.endpointInfo, 0n, types, table(), interfaces, sizes);
  }

  #enqueue(endpoint: number, transfer: Packet, serve: () => Promise<void>): void {
    this.#unanswered.set(transfer.id, transfer);
    const queue = this.#queues.get(endpoint) ?? Promise.resolve();
    this.#queues.set(
      endpoint,
      queue.then(() => (this.#isOpen(transfer) ? serve() : undefined)),
    );
  }

  #isOpen(transfer: Packet): boolean {
    return this.#unanswered.get(transfer.id) === transfer;
  }

  async #control(transfer: Packet): Promise<void> {
    const { body } = transfer;
    const setup = {
      request: body.readUInt8(1),
      requestType: body.readUInt8(2),
      value: body.readUInt16LE(4),
      index: body.readUInt16LE(6),
    };
    const length = body.readUInt16LE(8);
    const answer = await this.#device.control(setup, body.subarray(TRANSFER_HEADER_BYTES));
    if (answer === "silence") return;
    if (answer === "unplug") this.close();
    else if (answer === "stall") this.#answer(transfer, STATUS.stall);
    else if (setup.requestType & DEVICE_TO_HOST) this.#answer(transfer, STATUS.success, answer.subarray(0, length));
    else this.#answer(transfer, STATUS.success, NOTHING, length);
  }

  async #bulk(transfer: Packet): Promise<void> {
    const length = transfer.body.readUInt16LE(2) | (transfer.body.readUInt16LE(8) << 16);
    this.#answer(transfer, STATUS.success, await this.#device.video(transfer.body.readUInt8(0), length));
  }

  /** Echoes the transfer's header, with the status and the length transferred filled in. */
  #answer(transfer: Packet, status: number, data: Buffer = NOTHING, length = data.length): void {
    if (!this.#isOpen(transfer)) return;
    this.#unanswered.delete(transfer.id);
    const { type, id, body } = transfer;
    const header =
      type === PACKET.control
        ? bytes(body.subarray(0, 3), u8(status), body.subarray(4, 8), u16(length))
        : bytes(body.subarray(0, 1), u8(status), u16(length & 0xffff), body.subarray(4, 8), u16(length >> 16));
    this.#send(type, id, header, data);
  }
}
