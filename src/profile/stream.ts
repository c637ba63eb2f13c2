// Reads the `stream` section of a profile whose structure has passed the schema.
import { isBlank, isNull, pairsOf, placeOf, scalar, type Node, type Scalar } from "../document/node.ts";
import { codeFor } from "../stream/advice.ts";
import { isStreamKey, parsePixelFormat, parseRate, parseSize, STREAM_KEYS, type StreamKey } from "../stream/stream.ts";
import { error, type Diagnostic } from "../text/diagnostic.ts";
import { parseSwitch } from "../text/scalars.ts";
import { shorten } from "../text/words.ts";
import type { Setting } from "./profile.ts";

const FORMS: Record<StreamKey, { parse(text: string): unknown; fix: string }> = {
  pixel_format: {
    parse: parsePixelFormat,
    fix: "Write the code of up to four characters that camstate show lists, such as MJPG or YUYV.",
  },
  size: { parse: parseSize, fix: "Write the width and the height in pixels, such as 1280x720." },
  fps: { parse: parseRate, fix: "Write the frames a second, such as 30, 7.5 or 30000/1001." },
};

export function readStream(section: Node | undefined, diagnostics: Diagnostic[]): Setting[] {
  if (section && isNull(section)) return [...STREAM_KEYS, "optional"].map((key) => setting(scalar(key)));
  return pairsOf(section).flatMap(({ key, value }) => {
    if (value.kind !== "scalar" || !(isStreamKey(key.text) || key.text === "optional")) return [];
    if (isNull(value)) return [setting(key)];
    const problem = isStreamKey(key.text) ? problemWith(key.text, key, value) : undefined;
    if (problem) diagnostics.push(problem);
    return problem ? [] : [setting(key, value)];
  });
}

function setting(key: Scalar, value?: Node): Setting {
  return { key, ...(value && { value }), stream: true, optional: false, tolerance: 0n, verify: true, trigger: false };
}

function problemWith(name: StreamKey, key: Scalar, value: Scalar): Diagnostic | undefined {
  const { parse, fix } = FORMS[name];
  if (isBlank(value)) return error("invalid-setting", `${name} has no value`, fix, placeOf(key));
  if (parse(value.text) !== undefined) return undefined;
  const code = name === "pixel_format" ? codeFor(value.text) : undefined;
  const summary = `${shorten(value.text) || '""'} is not a valid ${name}`;
  return error("invalid-setting", summary, code ? `V4L2 calls it ${code}. Write that.` : fix, placeOf(value));
}

/** The stream's keys after inheritance, in the order of `STREAM_KEYS`. Each is optional when the section is. */
export function streamSettings(layers: readonly Setting[][]): Map<StreamKey, Setting & { value: Scalar }> {
  const merged = new Map(
    layers.flatMap((layer) => layer.filter(({ stream }) => stream).map((own) => [own.key.text, own])),
  );
  const optional = merged.get("optional")?.value;
  const settings = new Map<StreamKey, Setting & { value: Scalar }>();
  for (const key of STREAM_KEYS) {
    const own = merged.get(key);
    if (own?.value?.kind !== "scalar") continue;
    const isOptional = optional?.kind === "scalar" ? parseSwitch(optional.text) === true : own.optional;
    settings.set(key, { ...own, value: own.value, optional: isOptional });
  }
  return settings;
}
