import type { Source } from "../../text/source.ts";
import { isComment, linesOf, type Excerpt } from "../excerpt.ts";

export interface IniLine {
  /** The heading above it, without the brackets. */
  section: Excerpt | undefined;
  line: Excerpt;
  /** How far it is indented. */
  indent: number;
}

/** The lines under each heading, trimmed and without comments. INI libraries give no positions. */
export function* iniLinesOf(source: Source): Generator<IniLine> {
  let section: Excerpt | undefined;
  for (const whole of linesOf(source)) {
    if (isComment(whole.text)) continue;
    const line = whole.before(/\s[#;]/).trim();
    if (line.text.startsWith("[")) section = line.slice(1).before(/\]/);
    else yield { section, line, indent: whole.text.search(/\S/) };
  }
}
