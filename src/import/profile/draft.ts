import { basename } from "node:path";
import type { Draft, DraftEntry } from "../../profile/write.ts";
import type { Findings } from "../findings.ts";
import type { ImportFormat } from "../formats.ts";
import { draftSettings } from "./settings.ts";
import { draftStream } from "./stream.ts";

/** Among several cameras, an entry with no match would be refused as ambiguous. With this one it is only skipped. */
const PLACEHOLDER = { path: "/replace/with/the/camera" };

/** A camera with nothing left to set gets no entry. */
export function draftOf(findings: Findings, format: ImportFormat): Draft {
  const cameras = [...findings.cameras.values()]
    .map(({ camera, settings }) => {
      const found = [...settings.values()];
      return {
        ...camera,
        stream: draftStream(
          found.filter(({ ofStream }) => ofStream),
          findings,
        ),
        settings: draftSettings(
          found.filter(({ ofStream }) => !ofStream),
          findings,
        ),
      };
    })
    .filter(({ stream, settings }) => stream || settings.some(({ commentedOut }) => !commentedOut));
  for (const { caveat } of cameras) if (caveat) findings.warn(caveat.code, caveat.summary, caveat.detail, caveat.at);
  const entries = cameras.map(({ match, label: comment, stream, settings }): DraftEntry => {
    if (cameras.length === 1) return { match, stream, settings };
    return { comment, optional: true, match: Object.keys(match).length > 0 ? match : PLACEHOLDER, stream, settings };
  });
  return { comments: [`Imported from ${basename(findings.source.file)} (${format})`], entries };
}
