// Finds the parts of a JPEG picture, and supplies the Huffman tables that many cameras leave out.

const [START, END, SCAN, HUFFMAN] = [0xd8, 0xd9, 0xda, 0xc4];
const END_MARKER = Buffer.from([0xff, END]);
/** Some cameras pad a frame after its end. */
const MOST_PADDING = 4096;

/** The tables of T.81, annex K.3. Safari shows nothing without them. */
export const HUFFMAN_TABLES = Buffer.concat([
  Buffer.from("ffc401a2", "hex"),
  Buffer.from("0000010501010101010100000000000000000102030405060708090a0b", "hex"),
  Buffer.from("0100030101010101010101010000000000000102030405060708090a0b", "hex"),
  acTable(
    "100002010303020403050504040000017d",
    "01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282",
  ),
  acTable(
    "1100020102040403040705040400010277",
    "000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f1",
  ),
]);

/** The symbols with the longest codes follow the listed ones, in ascending order. */
function acTable(header: string, listed: string): Buffer {
  const symbols = Buffer.from(listed, "hex");
  const rest = [...Array(256).keys()].filter((byte) => byte % 16 >= 1 && byte % 16 <= 10 && !symbols.includes(byte));
  return Buffer.concat([Buffer.from(header, "hex"), symbols, Buffer.from(rest)]);
}

/** Where the scan starts. Nothing when the segments before it are broken or incomplete. */
function findScan(bytes: Buffer): { at: number; hasTables: boolean } | undefined {
  if (bytes[0] !== 0xff || bytes[1] !== START) return undefined;
  let hasTables = false;
  for (let at = 2; at + 4 <= bytes.length && bytes[at] === 0xff;) {
    const marker = bytes[at + 1];
    if (marker === SCAN) return { at, hasTables };
    hasTables ||= marker === HUFFMAN;
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2);
  }
  return undefined;
}

/** The pieces of a picture that every browser shows. Nothing for a frame that was cut short. */
export function completeJpeg(bytes: Buffer): Buffer[] | undefined {
  const scan = findScan(bytes);
  if (!scan) return undefined;
  const tail = bytes.subarray(Math.max(scan.at, bytes.length - MOST_PADDING));
  const endsInZeros = tail.readUInt16BE(tail.length - 2) === 0;
  if (!endsInZeros && tail.lastIndexOf(END_MARKER) < 0) return undefined;
  return scan.hasTables ? [bytes] : [bytes.subarray(0, scan.at), HUFFMAN_TABLES, bytes.subarray(scan.at)];
}

/** The first whole picture among other bytes. A thumbnail inside its header does not end it. */
export function findJpeg(bytes: Buffer): { start: number; end: number } | undefined {
  const opening = Buffer.from([0xff, START, 0xff]);
  const start = bytes.indexOf(opening);
  const scan = start < 0 ? undefined : findScan(bytes.subarray(start));
  const end = scan ? bytes.indexOf(END_MARKER, start + scan.at) : -1;
  return end < 0 ? undefined : { start, end: end + END_MARKER.length };
}
