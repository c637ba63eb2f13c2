import type { VNode } from "preact";
import type { PanelStream, StreamChoice } from "../../src/tune/api.ts";
import { Remarks } from "../remarks.tsx";
import type { Tuning } from "../server/use-tuning.ts";
import { nearestMode } from "./modes.ts";

/** No control's key has a space. */
const KEY = "the stream";
export const STREAM_WORDS = "stream pixel_format size fps frame rate resolution";

export function StreamMenus({ stream, tuning }: { stream: PanelStream; tuning: Tuning }): VNode {
  const now = (tuning.pending.get(KEY) as StreamChoice | undefined) ?? stream.now;
  const sizes = stream.formats.find(({ pixel_format }) => pixel_format === now.pixel_format)?.sizes ?? [];
  const menus: [keyof StreamChoice, string, string[]][] = [
    ["pixel_format", "Pixel format", stream.formats.map(({ pixel_format }) => pixel_format)],
    ["size", "Size", sizes.map(({ size }) => size)],
    ["fps", "Frame rate", sizes.find(({ size }) => size === now.size)?.rates ?? []],
  ];
  const choose = (key: keyof StreamChoice, text: string): void => {
    const mode = nearestMode(stream, { ...now, [key]: text });
    void tuning.set(KEY, { stream: mode }, { ...mode });
  };
  return (
    <div class="stream">
      {menus.map(([key, name, choices]) => {
        const value = now[key];
        if (value === undefined) return null;
        return (
          <div key={key} data-changed={stream.changed.includes(key) || undefined}>
            <label class="name" for={`stream-${key}`}>
              {name}
            </label>
            <select
              id={`stream-${key}`}
              value={value}
              onChange={({ currentTarget }) => choose(key, currentTarget.value)}
            >
              {[...new Set([...choices, value])].map((choice) => (
                <option key={choice} value={choice}>
                  {key === "fps" ? `${choice} fps` : choice}
                </option>
              ))}
            </select>
          </div>
        );
      })}
      <Remarks diagnostics={tuning.remarks.get(KEY)} />
    </div>
  );
}
