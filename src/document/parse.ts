import { diagnosticsOf, error, Refusal } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import { Budget, type Node } from "./node.ts";

export function looksLikeJson({ text }: Source): boolean {
  return /^(?:\{|\/[/*])/.test(text.trimStart());
}

export function refuseMergeConflict(source: Source): void {
  const marker = /^(?:<{7}|>{7})(?: |$)/m.exec(source.text);
  if (!marker) return;
  const fix = "Keep one side, and delete the <<<<<<<, ======= and >>>>>>> lines.";
  throw new Refusal(
    error(
      "merge-conflict",
      `${source.file} has merge-conflict markers`,
      fix,
      source.range(marker.index, marker.index + 7),
    ),
  );
}

/** Reads YAML or JSON, loading only the parser that it needs. Nothing for an empty file. */
export async function parseDocument(source: Source, budget: Budget): Promise<Node | undefined> {
  refuseMergeConflict(source);
  if (looksLikeJson(source)) {
    try {
      return (await import("./json.ts")).parseJson(source, budget);
    } catch (thrown) {
      // Elsewhere than in a .json file, a brace may open YAML's flow style.
      if (/\.json$/i.test(source.file) || diagnosticsOf(thrown)[0]?.code !== "syntax") throw thrown;
    }
  }
  return (await import("./yaml.ts")).parseYaml(source, budget);
}
