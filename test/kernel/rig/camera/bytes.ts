// Little-endian fields, for writing USB structures in the order of their specification.

function fields(size: number): (...values: number[]) => Buffer {
  return (...values) => {
    const buffer = Buffer.alloc(size * values.length);
    values.forEach((value, index) => buffer.writeUIntLE(value, index * size, size));
    return buffer;
  };
}

export const u8 = fields(1);
export const u16 = fields(2);
export const u24 = fields(3);
export const u32 = fields(4);
export const NOTHING = Buffer.alloc(0);

export function bytes(...parts: Buffer[]): Buffer {
  return Buffer.concat(parts);
}
