// The schema of `stream` with one device's modes, for an editor. Which of them go together is for camstate to judge.
import base from "../../schema/profile.schema.json" with { type: "json" };
import type { StreamMode } from "../generated/types.ts";
import { formatSize } from "../stream/stream.ts";

const ANY_SIZE = { type: "string", pattern: "^[0-9]+x[0-9]+$" };
const RATE_AS_TEXT = { type: "string", pattern: "^[0-9.]+( ?/ ?[0-9]+)?$" };

export function streamSchema(modes: readonly StreamMode[]): object {
  const general = base.definitions.ProfileStream;
  const oneOf = (key: keyof typeof general.properties, listed: (string | number)[], ...others: object[]): object => ({
    description: general.properties[key].description,
    anyOf: [{ enum: [...new Set(listed), null] }, ...others],
  });
  const formats = modes.map(({ pixel_format }) => pixel_format);
  const sizes = modes.flatMap(({ size }) => (size ? formatSize(size) : []));
  const rates = modes.flatMap(({ fps = [] }) => fps).sort((a, b) => b - a);
  return {
    ...general,
    properties: {
      ...general.properties,
      pixel_format: oneOf("pixel_format", formats),
      size: oneOf("size", sizes, ...(modes.every(({ size }) => size) ? [] : [ANY_SIZE])),
      fps: oneOf("fps", rates, RATE_AS_TEXT, ...(modes.every(({ fps }) => fps) ? [] : [{ type: "number" }])),
    },
  };
}
