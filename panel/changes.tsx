import type { VNode } from "preact";
import type { Unsaved } from "../src/tune/api.ts";
import { Icon } from "./icons.tsx";
import { Remarks } from "./remarks.tsx";

/** What Save would do to the file, as git will show it. */
export function Changes({ unsaved, saved }: { unsaved: Unsaved; saved: boolean }): VNode {
  const { file, download, lines, diagnostics } = unsaved;
  return (
    <section class="card changes" aria-label="Changes">
      <h2>
        Changes <code title={file}>{file.replace(/^.*\//, "")}</code>
      </h2>
      <div class="diff" tabIndex={0} role="group" aria-label="The lines that will change">
        <Remarks diagnostics={diagnostics} />
        {lines.map(({ mark, text }, at) => {
          const Line = mark === "+" ? "ins" : "del";
          return <Line key={at}>{`${mark} ${text}`}</Line>;
        })}
        {lines.length + diagnostics.length === 0 && (
          <p class="empty" role="status">
            {saved && <Icon name="check" />}
            {saved ? "Saved." : `Move a control, and the lines to ${download ? "download" : "save"} appear here.`}
          </p>
        )}
      </div>
    </section>
  );
}
