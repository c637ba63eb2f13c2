import { readSource } from "../files/read.ts";
import { writeOutput } from "../files/write.ts";
import type { TextReport } from "../generated/types.ts";
import type { ImportOptions } from "../options.ts";
import { formatOf, writeProfile } from "../profile/write.ts";
import { LIMITS } from "../text/limits.ts";
import { reported } from "./report.ts";

export function importSettings({ file, from, output }: ImportOptions): Promise<TextReport> {
  return reported("import", async (diagnostics) => {
    const { convert } = await import("../import/convert.ts");
    const { format, draft, diagnostics: found } = convert(readSource(file, LIMITS.fileBytes), from);
    for (const diagnostic of found) diagnostics.push(diagnostic);
    const text = writeProfile(draft, formatOf(output));
    if (output !== undefined) writeOutput(output, text, [file]);
    return { text, format };
  });
}
