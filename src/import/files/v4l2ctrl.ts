import { isComment, linesOf, type Sample } from "../excerpt.ts";
import type { Findings } from "../findings.ts";
import { addSaved } from "./saved.ts";

const RECORD = /^(\d{1,10}):(.{0,64}):\s*(-?\d{1,20})$/;
const HIGHEST_ID = 0xffffffff;

export function isV4l2ctrl({ lines }: Sample): boolean {
  return lines.some((line) => /^\d{7,10}:[^:]+:\s*-?\d+$/.test(line));
}

export function readV4l2ctrl(findings: Findings): void {
  for (const whole of linesOf(findings.source)) {
    if (isComment(whole.text)) continue;
    const line = whole.trim();
    const [, id, name = "", value] = RECORD.exec(line.text) ?? [];
    if (value === undefined || Number(id) > HIGHEST_ID) {
      findings.leaveOut("this line", "it is not a v4l2ctrl record", "A record reads ID:name:value.", line);
    } else addSaved({ name: name.trim(), id: Number(id), value: BigInt(value), at: line }, findings);
  }
}
