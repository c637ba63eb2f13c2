// What a person must know about the server or the file. Each notice goes when its cause does.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Unsaved } from "../src/tune/api.ts";
import { Icon } from "./icons.tsx";
import type { Connection } from "./server/use-state.ts";

export function ConnectionNotice({ connection }: { connection: Connection }): VNode | null {
  if (connection === "connecting" || connection === "connected") return null;
  return (
    <div class="notice error" role="alert">
      {connection === "lost" ? (
        <p>
          <strong>The connection to camstate is lost.</strong> This page keeps trying. Check that camstate tune and any
          SSH tunnel are still running.
        </p>
      ) : (
        <p>
          <strong>This address does not have the right token.</strong> Each run of camstate tune has a new one: open the
          address that it printed.
        </p>
      )}
    </div>
  );
}

export function FileNotice({ unsaved, call }: { unsaved: Unsaved; call(route: string): void }): VNode | null {
  const { edited, unapplied } = unsaved;
  const file = unsaved.file.replace(/^.*\//, "");
  const [dismissed, setDismissed] = useState("");
  if (!edited && [dismissed, ""].includes(unapplied.join())) return null;
  const dismiss = (): void => {
    setDismissed(unapplied.join());
    if (edited) call("keep-mine");
  };
  const more = unapplied.length > 3 ? ` and ${unapplied.length - 3} more` : "";
  return (
    <div class={edited === "conflict" ? "notice warning" : "notice"} role="status">
      <p>
        {edited && <strong>{file} was edited by another program. </strong>}
        {edited === "conflict" && "That edit and your changes are on the same line, so choose which to keep."}
        {edited === "elsewhere" && "Save will keep that edit. "}
        {edited !== "conflict" &&
          unapplied.length > 0 &&
          `The camera differs from ${edited ? "the file" : file} in ${unapplied.slice(0, 3).join(", ")}${more}.`}
      </p>
      {(edited === "conflict" || unapplied.length > 0) && (
        <button class="button" onClick={() => call("apply-file")}>
          Apply the file
        </button>
      )}
      {edited === "conflict" ? (
        <button class="button" onClick={dismiss}>
          Keep mine
        </button>
      ) : (
        <Dismiss onClick={dismiss} />
      )}
    </div>
  );
}

export function Dismiss({ onClick }: { onClick(): void }): VNode {
  return (
    <button class="dismiss" aria-label="Dismiss" onClick={onClick}>
      <Icon name="close" />
    </button>
  );
}
