// Streams frames through buffers that the driver shares with this process.
import type { FrameLayout } from "../device/frame-layout.ts";
import type { Frame, FrameSource } from "../device/frames.ts";
import { BUFFER_TYPE, MEMORY_MMAP, PIX_FORMAT, REQUEST_BUFFERS, STREAM_PARM } from "./abi.ts";
import { BUF_FLAG_ERROR, bufferAbiFor, LAYOUT, MAX_PLANES, PLANAR_LAYOUT, type BufferAbi } from "./buffer-abi.ts";
import { queryCapability } from "./capability.ts";
import { deviceError } from "./channel.ts";
import type { Descriptor } from "./descriptor.ts";
import { pixelFormatName } from "./format.ts";
import { ioctlNow, mapMemory, Readiness, type Mapping } from "./mapping.ts";

const BUFFERS = 4;
const QUIET_MS = 250;
const [COLORSPACE_REC709, COLORSPACE_JPEG, ENCODING_709, FULL_RANGE] = [3, 7, 2, 1];

/** Takes over the descriptor, and closes it on a failure too. Throws DeviceError. */
export async function startFrames(descriptor: Descriptor): Promise<FrameSource> {
  const frames = new MappedFrames(descriptor);
  try {
    await frames.start();
    return frames;
  } catch (thrown) {
    await frames.close();
    throw thrown;
  }
}

class MappedFrames implements FrameSource {
  layout!: FrameLayout;
  readonly #descriptor: Descriptor;
  /** For each buffer, its planes. */
  readonly #mappings: Mapping[][] = [];
  #abi: BufferAbi;
  #type: number = BUFFER_TYPE.capture;
  #readiness: Readiness | undefined;
  #closed = false;
  // One request is out at a time, so these serve them all.
  readonly #buffer: Buffer;
  readonly #planes: Buffer;

  constructor(descriptor: Descriptor) {
    this.#descriptor = descriptor;
    this.#abi = bufferAbiFor(descriptor.abi.pointerSize, 64);
    this.#buffer = Buffer.alloc(this.#abi.buffer.size);
    this.#planes = Buffer.alloc(this.#abi.plane.size * MAX_PLANES);
  }

  async start(): Promise<void> {
    const { abi } = this.#descriptor;
    const type = (await queryCapability(this.#descriptor))?.driver.captureType;
    if (!type) throw deviceError("ENOTTY");
    this.#type = type;
    // Some cameras give no picture until their frame rate has been set, even to the same value.
    const rate = this.#typed(STREAM_PARM.size);
    const hasRate = !(await this.#descriptor.ioctl(abi.request.G_PARM, rate));
    if (hasRate) await this.#descriptor.ioctl(abi.request.S_PARM, rate);
    const count = await this.#requestBuffers();
    // With buffers taken, no other program can change the format any more.
    const format = await this.#call(abi.request.G_FMT, this.#typed(abi.format.size));
    this.layout = layoutIn(format.subarray(abi.format.body), this.#hasPlanes);
    for (let index = 0; index < count; index++) this.#map(index);
    await this.#call(this.#abi.request.STREAMON, this.#typed(4));
    this.#readiness = new Readiness(this.#descriptor.fd, QUIET_MS);
  }

  async next(): Promise<Frame | undefined> {
    await this.#readiness?.wait();
    const errno = this.#send("DQBUF", 0);
    if (errno === "EAGAIN") return undefined;
    if (errno) throw deviceError(errno);
    const { buffer, plane } = this.#abi;
    const index = this.#buffer.readUInt32LE(buffer.index);
    const release = (): void => void (this.#closed || this.#send("QBUF", index));
    if (this.#buffer.readUInt32LE(buffer.flags) & BUF_FLAG_ERROR) return void release();
    const parts = (this.#mappings[index] ?? []).map(({ bytes }, at) => {
      if (!this.#hasPlanes) return bytes.subarray(0, this.#buffer.readUInt32LE(buffer.bytesUsed));
      const field = (offset: number): number => this.#planes.readUInt32LE(at * plane.size + offset);
      return bytes.subarray(field(plane.dataOffset), field(plane.bytesUsed));
    });
    return { parts, release };
  }

  /** A mapping that is left behind would keep the camera busy. */
  async close(): Promise<void> {
    this.#closed = true;
    this.#readiness?.close();
    if (this.#readiness) await this.#descriptor.ioctl(this.#abi.request.STREAMOFF, this.#typed(4));
    for (const mapping of this.#mappings.splice(0).flat()) mapping.unmap();
    await this.#descriptor.close();
  }

  get #hasPlanes(): boolean {
    return this.#type === BUFFER_TYPE.multiPlanar;
  }

  async #requestBuffers(): Promise<number> {
    const request = Buffer.alloc(REQUEST_BUFFERS.size);
    request.writeUInt32LE(BUFFERS);
    request.writeUInt32LE(this.#type, REQUEST_BUFFERS.type);
    request.writeUInt32LE(MEMORY_MMAP, REQUEST_BUFFERS.memory);
    const count = (await this.#call(this.#descriptor.abi.request.REQBUFS, request)).readUInt32LE();
    // One is held while the driver fills another.
    if (count < 2) throw deviceError("ENOMEM");
    return count;
  }

  #map(index: number): void {
    let errno = this.#send("QUERYBUF", index);
    if (errno === "ENOTTY" && this.#descriptor.abi.pointerSize === 4) {
      // Linux before 5.6 knows only 32-bit time.
      this.#abi = bufferAbiFor(4, 32);
      errno = this.#send("QUERYBUF", index);
    }
    if (errno) throw deviceError(errno);
    const { buffer, plane } = this.#abi;
    const [from, fields] = this.#hasPlanes ? [this.#planes, plane] : [this.#buffer, buffer];
    const mappings: Mapping[] = (this.#mappings[index] = []);
    for (let at = 0; at < (this.#hasPlanes ? this.#buffer.readUInt32LE(buffer.length) : 1); at++) {
      const field = (offset: number): number => from.readUInt32LE(at * plane.size + offset);
      const mapping = mapMemory(this.#descriptor.fd, field(fields.offset), field(fields.length));
      if (typeof mapping === "string") throw deviceError(mapping);
      mappings.push(mapping);
    }
    errno = this.#send("QBUF", index);
    if (errno) throw deviceError(errno);
  }

  /** These requests never wait for the camera, so they need no worker thread. */
  #send(name: "QUERYBUF" | "QBUF" | "DQBUF", index: number): string | undefined {
    const { buffer, request } = this.#abi;
    const argument = this.#buffer.fill(0);
    argument.writeUInt32LE(index, buffer.index);
    argument.writeUInt32LE(this.#type, buffer.type);
    argument.writeUInt32LE(MEMORY_MMAP, buffer.memory);
    if (this.#hasPlanes) {
      argument.writeBigUInt64LE(this.#descriptor.addressOf(this.#planes.fill(0)), buffer.offset);
      // With 4-byte pointers, this overwrites the upper half of what was just written.
      argument.writeUInt32LE(MAX_PLANES, buffer.length);
    }
    return ioctlNow(this.#descriptor.fd, request[name], argument);
  }

  async #call(request: number, argument: Buffer): Promise<Buffer> {
    const errno = await this.#descriptor.ioctl(request, argument);
    if (errno) throw deviceError(errno);
    return argument;
  }

  /** An empty structure that starts with the buffer type. */
  #typed(size: number): Buffer {
    const argument = Buffer.alloc(size);
    argument.writeUInt32LE(this.#type);
    return argument;
  }
}

function layoutIn(body: Buffer, hasPlanes: boolean): FrameLayout {
  const at = hasPlanes ? PLANAR_LAYOUT : LAYOUT;
  const colorspace = body.readUInt32LE(at.colorspace);
  const [encoding, quantization] = [body.readUInt8(at.encoding), body.readUInt8(at.quantization)];
  return {
    pixelFormat: pixelFormatName(body.readUInt32LE(PIX_FORMAT.pixelFormat)),
    width: body.readUInt32LE(PIX_FORMAT.width),
    height: body.readUInt32LE(PIX_FORMAT.height),
    stride: body.readUInt32LE(at.stride),
    // Zero in either field stands for the colour space's own.
    matrix: (encoding ? encoding === ENCODING_709 : colorspace === COLORSPACE_REC709) ? "bt709" : "bt601",
    range: (quantization ? quantization === FULL_RANGE : colorspace === COLORSPACE_JPEG) ? "full" : "limited",
  };
}
