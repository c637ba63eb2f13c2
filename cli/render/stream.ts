import type { StreamRecord } from "../../src/generated/types.ts";
import { formatRates, formatSizes } from "../../src/stream/modes.ts";
import { streamSection } from "../../src/stream/stream.ts";
import { printable } from "../../src/text/escape.ts";
import { listOf } from "../../src/text/words.ts";
import { paletteFor, widest, wrap, type Look } from "./layout.ts";

const DEFAULT_COLUMNS = 80;

/** The present stream, then the modes. Pixel formats with the same sizes and rates share one list. */
export function streamRows({ modes = [], ...present }: StreamRecord, look: Look): string[] {
  const { bold, dim } = paletteFor(look);
  const columns = look.columns ?? DEFAULT_COLUMNS;
  const values = Object.entries(streamSection(present));
  const [nameWidth, sizeWidth] = [widest(values.map(([key]) => key)), widest(modes.map(formatSizes))];
  const formatsByList = new Map<string, string[]>();
  for (const format of new Set(modes.map(({ pixel_format }) => pixel_format))) {
    const own = modes.filter(({ pixel_format }) => pixel_format === format);
    const list = own.map((mode) => `    ${formatSizes(mode).padEnd(sizeWidth)}  ${formatRates(mode)}`).join("\n");
    formatsByList.set(list, [...(formatsByList.get(list) ?? []), format]);
  }
  const modeRows = [...formatsByList].flatMap(([list, formats]) => {
    const about = formats.length === 1 && modes.find(({ pixel_format }) => pixel_format === formats[0])?.description;
    const title = printable(listOf(formats, "and", Infinity) + (about ? ` (${about})` : ""));
    return [...wrap(`  ${title}`, columns), ...(list.trim() ? list.split("\n") : [dim("    no sizes are listed")])];
  });
  return [
    ...(values.length > 0 ? ["", bold("Stream")] : []),
    ...values.map(([key, value]) => `  ${key.padEnd(nameWidth)}  ${printable(String(value))}`),
    ...(modeRows.length > 0 ? ["", bold("Modes"), ...modeRows] : []),
  ];
}
