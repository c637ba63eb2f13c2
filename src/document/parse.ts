import { refuseMergeConflict } from "../text/conflict.ts";
import { BadSyntax, error, Refusal } from "../text/diagnostic.ts";
import type { Source } from "../text/source.ts";
import type { Budget, Node } from "./node.ts";
import { parsePlainYaml } from "./plain-yaml.ts";

export function looksLikeJson({ text }: Source): boolean {
  return /^(?:\{|\/[/*])/.test(text.trimStart());
}

/** Reads YAML or JSON, loading only the parser that it needs. Nothing for an empty file. */
export async function parseDocument(source: Source, budget: Budget): Promise<Node | undefined> {
  refuseMergeConflict(source);
  const fence = source.text.search(/^```/m);
  if (fence >= 0) {
    throw new Refusal(
      error(
        "syntax",
        `${source.file} has a Markdown code fence`,
        "Delete the ``` lines.",
        source.range(fence, fence + 3),
      ),
    );
  }
  if (looksLikeJson(source)) {
    try {
      return (await import("./json.ts")).parseJson(source, budget);
    } catch (thrown) {
      // Outside a .json file a brace may open YAML's flow style, which would take a JSON comment for part of a key.
      const isJson = /\.json$/i.test(source.file) || /(?:^|\s)\/[/*]/.test(source.text);
      if (isJson || !(thrown instanceof BadSyntax)) throw thrown;
    }
  }
  return parsePlainYaml(source, budget) ?? (await import("./yaml.ts")).parseYaml(source, budget);
}
