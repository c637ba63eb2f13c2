import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { CameraState } from "../../src/tune/api.ts";
import { Icon } from "../icons.tsx";
import { Remarks } from "../remarks.tsx";
import type { Tuning } from "../server/use-tuning.ts";
import { usePageEvent } from "../use-page-event.ts";
import { ControlRow } from "./control-row.tsx";
import { STREAM_WORDS, StreamMenus } from "./stream-menus.tsx";

interface ListProps {
  camera: CameraState;
  tuning: Tuning;
  disabled: boolean;
}

export function ControlList({ camera, tuning, disabled }: ListProps): VNode {
  const [filter, setFilter] = useState("");
  const words = filter.toLowerCase().split(/\s+/);
  const fits = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const shown = camera.controls.filter(({ name, key, group }) => fits(`${name} ${key} ${group}`));
  const stream = fits(STREAM_WORDS) ? camera.stream : undefined;
  return (
    <section class="controls" aria-label="Controls">
      <Filter text={filter} onInput={setFilter} />
      <Remarks diagnostics={camera.diagnostics} />
      {/* Chromium ends a drag when a child of the fieldset changes. */}
      <fieldset disabled={disabled}>
        {stream && (
          <Group title="Stream">
            <StreamMenus stream={stream} tuning={tuning} />
          </Group>
        )}
        {[...new Set(shown.map(({ group }) => group))].map((title) => (
          <Group key={title} title={title}>
            {shown.map(
              (control) => control.group === title && <ControlRow key={control.key} {...{ control, tuning }} />,
            )}
          </Group>
        ))}
      </fieldset>
      {filter !== "" && !stream && shown.length === 0 && <p class="empty">No control fits “{filter}”.</p>}
    </section>
  );
}

function Group({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <details class="group" open>
      <summary>
        <h2>{title}</h2>
      </summary>
      {children}
    </details>
  );
}

function Filter({ text, onInput }: { text: string; onInput(text: string): void }): VNode {
  const box = useRef<HTMLInputElement>(null);
  usePageEvent("keydown", (event) => {
    if (event.key !== "/" || (event.target as Element).matches("[type=text], [type=search], select")) return;
    event.preventDefault();
    box.current?.focus();
  });
  return (
    <div class="filter">
      <Icon name="search" />
      <input
        ref={box}
        type="search"
        aria-label="Filter"
        aria-keyshortcuts="/"
        placeholder="Filter controls"
        value={text}
        onInput={({ currentTarget }) => onInput(currentTarget.value)}
      />
      <kbd aria-hidden="true">/</kbd>
    </div>
  );
}
