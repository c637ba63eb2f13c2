// A file of named sections, each read only when it is wanted. The first line is a comment that lists them, so an
// archive of scripts is still JavaScript.
import { readSync } from "node:fs";

interface Index {
  id: string;
  /** Where each section starts after the first line, and its size. */
  sections: Record<string, [number, number]>;
}

const COMMENT = "//";
const LONGEST_INDEX = 32 * 1024;
const LARGEST_SECTION = 4 * 1024 * 1024;
const COMPARED_AT_ONCE = 64 * 1024;

export function archiveOf(id: string, contents: ReadonlyMap<string, Buffer>): Buffer {
  const index: Index = { id, sections: {} };
  let end = 0;
  contents.forEach(({ length }, name) => {
    if (length > LARGEST_SECTION) throw new Error(`${name} is too large for an archive`);
    index.sections[name] = [end, length];
    end += length;
  });
  const line = Buffer.from(`${COMMENT}${JSON.stringify(index)}\n`);
  if (line.length > LONGEST_INDEX) throw new Error("too many sections for the archive's first line");
  return Buffer.concat([line, ...contents.values()]);
}

/** Fresh memory is most of the cost of reading, so one buffer serves every read. Pages that are never used cost nothing. */
const buffer = Buffer.allocUnsafeSlow(LARGEST_SECTION + COMPARED_AT_ONCE);

/** The descriptor stays open, so a command that runs through an upgrade goes on reading its own release. */
export class Archive {
  readonly index: Index;
  private readonly descriptor: number;
  private readonly start: number;

  /** Throws when the file is no archive. */
  constructor(descriptor: number) {
    this.descriptor = descriptor;
    const head = buffer.subarray(0, readSync(descriptor, buffer, 0, LONGEST_INDEX, 0));
    this.start = head.indexOf(10) + 1;
    this.index = JSON.parse(head.toString("latin1", COMMENT.length, this.start)) as Index;
  }

  /** Valid until the next read of any archive. Throws when the section is missing or cut short. */
  read(name: string): Buffer {
    const [offset, size] = this.index.sections[name] as [number, number];
    return buffer.subarray(0, this.fill(0, size, offset));
  }

  /** Whether the section holds just what the last read gave. */
  repeats(name: string, { length }: Buffer): boolean {
    const [offset, size] = this.index.sections[name] as [number, number];
    for (let done = 0; done < length; done += COMPARED_AT_ONCE) {
      const piece = this.fill(length, Math.min(COMPARED_AT_ONCE, length - done), offset + done);
      if (buffer.compare(buffer, length, length + piece, done, done + piece) !== 0) return false;
    }
    return size === length;
  }

  private fill(at: number, size: number, offset: number): number {
    for (let done = 0; done < size;) {
      const got = readSync(this.descriptor, buffer, at + done, size - done, this.start + offset + done);
      if (got === 0) throw new Error("the file is cut short");
      done += got;
    }
    return size;
  }
}
