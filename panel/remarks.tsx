import type { VNode } from "preact";
import type { DiagnosticRecord } from "../src/generated/types.ts";

/** A summary may start with a control's key or a file's name, whose case must stay. */
export function sentence(summary: string): string {
  return `${summary.replace(/^[a-z]+(?= )/, (word) => word.charAt(0).toUpperCase() + word.slice(1))}.`;
}

export function Remarks({ diagnostics = [], id }: { diagnostics?: DiagnosticRecord[]; id?: string }): VNode | null {
  if (diagnostics.length === 0) return null;
  return (
    <div class="remarks" id={id} role="alert">
      {diagnostics.map(({ severity, summary, detail, source }) => (
        <p class={`remark ${severity}`} key={summary}>
          <strong>
            {source && `${source.file}:${source.line}: `}
            {sentence(summary)}
          </strong>{" "}
          {detail}
        </p>
      ))}
    </div>
  );
}
