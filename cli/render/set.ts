import type { RunReport } from "../../src/index.ts";
import type { Look } from "./layout.ts";
import { renderRun } from "./run.ts";

export function renderSet(report: RunReport, look: Look): string {
  return renderRun(report, look);
}
