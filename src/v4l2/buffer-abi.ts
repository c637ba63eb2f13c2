// The parts of linux/videodev2.h that streaming through mapped buffers needs.

export interface BufferAbi {
  buffer: typeof BUFFER & { size: number; memory: number; offset: number; length: number };
  plane: { size: number; bytesUsed: number; length: number; offset: number; dataOffset: number };
  request: Record<"QUERYBUF" | "QBUF" | "DQBUF" | "STREAMON" | "STREAMOFF", number>;
}

/** In v4l2_pix_format, and in v4l2_pix_format_mplane with the stride of its first plane. */
export const LAYOUT = { stride: 16, colorspace: 24, encoding: 36, quantization: 40 } as const;
export const PLANAR_LAYOUT = { stride: 24, colorspace: 16, encoding: 182, quantization: 183 } as const;
const BUFFER = { index: 0, type: 4, bytesUsed: 8, flags: 12 } as const;

export const BUF_FLAG_ERROR = 0x40;
export const MAX_PLANES = 8;

/** A buffer holds a timestamp, so a 32-bit machine has two layouts. The request's number tells the kernel which is meant. */
export function bufferAbiFor(pointerSize: 4 | 8, timeBits: 32 | 64): BufferAbi {
  const wide = pointerSize === 8;
  const memory = timeBits === 64 ? 60 : 48;
  const size = wide ? 88 : timeBits === 64 ? 80 : 68;
  const both = (number: number, bytes: number): number => (0xc0005600 | (bytes << 16) | number) >>> 0;
  return {
    buffer: { ...BUFFER, size, memory, offset: memory + 4, length: memory + 4 + pointerSize },
    plane: { size: wide ? 64 : 60, bytesUsed: 0, length: 4, offset: 8, dataOffset: 8 + pointerSize },
    request: {
      QUERYBUF: both(9, size),
      QBUF: both(15, size),
      DQBUF: both(17, size),
      STREAMON: 0x40045612,
      STREAMOFF: 0x40045613,
    },
  };
}
