// The camera nodes in a ROS launch file, which is XML.
import { parseXml, XmlElement, XmlError, XmlText } from "@rgrove/parse-xml";
import { error, Refusal } from "../../text/diagnostic.ts";
import { LIMITS } from "../../text/limits.ts";
import { Source } from "../../text/source.ts";
import { Excerpt, UNKNOWN } from "../excerpt.ts";
import { shown, type Findings } from "../findings.ts";
import { driverNamed, type RosNode } from "./node.ts";
import { parametersIn, type Parameters } from "./parameters.ts";

const SUBSTITUTION = /\$\((\w+)\s*([^()\s]*)\s*([^()]*)\)/g;
const LONGEST_VALUE = 1024;
const SWITCHED_OFF = {
  reason: "an if or an unless rules this part out when the file is launched with no arguments",
  fix: "To import it, change the default of that argument in a copy of the file.",
};

export function nodesInLaunchFile(findings: Findings): (RosNode & { label: string })[] {
  const launch = new Launch(findings);
  launch.visit(rootOf(findings.source), undefined, 0);
  return launch.nodes;
}

function rootOf(source: Source): XmlElement {
  try {
    // ROS lets a blank line stand before the declaration, and XML does not.
    const text = source.text.replace(/^\s+<\?xml[^>]*>/, (start) => " ".repeat(start.length));
    return parseXml(text, { includeOffsets: true, ignoreUndefinedEntities: true }).root ?? new XmlElement("launch");
  } catch (thrown) {
    const refusal = (detail: string, at: number): Refusal =>
      new Refusal(error("syntax", `${source.file} is not valid XML`, detail, source.range(at)));
    if (thrown instanceof XmlError) throw refusal(`${shown(thrown.message.replace(/ \(line.*/s, ""))}.`, thrown.pos);
    // The parser recurses, so very deep nesting exhausts the stack.
    throw thrown instanceof RangeError ? refusal("It is nested too deeply.", 0) : thrown;
  }
}

/** Follows a launch file as it would start with no arguments. */
class Launch {
  readonly nodes: (RosNode & { label: string })[] = [];
  readonly #findings: Findings;
  readonly #arguments = new Map<string, Excerpt>();
  #blocks = 0;

  constructor(findings: Findings) {
    this.#findings = findings;
  }

  visit(element: XmlElement, parameters: Parameters | undefined, depth: number, prefix = ""): void {
    const findings = this.#findings;
    if (depth > LIMITS.nesting) throw findings.tooLarge(`${LIMITS.nesting} levels of nesting`, this.#tagOf(element));
    if (!this.#isSwitchedOn(element)) return findings.explain(element.start, element.end, SWITCHED_OFF);
    const attribute = (name: string): Excerpt | undefined => this.#attribute(element, name);
    const [name = "", value] = [attribute("name")?.text, attribute("value") ?? attribute("default")];
    const driver = element.name.endsWith("node")
      ? driverNamed(`${attribute("pkg")?.text} ${attribute("args")?.text}`)
      : undefined;
    if (driver) {
      parameters = new Map();
      this.nodes.push({ driver, version: "type" in element.attributes ? 1 : 2, parameters, label: name || driver });
    } else if (element.name === "include") {
      return findings.note(
        "other-file",
        "this launch file is not read",
        "If it starts a camera, import it too.",
        this.#tagOf(element).slice(0, 8),
      );
    } else if (element.name === "arg" || element.name === "let") {
      if (value) this.#arguments.set(name, value);
    } else if (parameters && (attribute("file") ?? attribute("from"))) {
      findings.otherFile("this parameter file", this.#tagOf(element), "Import it too.");
    } else if (parameters && element.name === "param") {
      if (value) parameters.set(prefix + name.replace(/^~/, ""), { value, at: this.#tagOf(element) });
      prefix += `${name}/`;
    } else if (parameters && element.name === "rosparam") this.#readYaml(element, parameters);
    for (const child of element.children) {
      if (child instanceof XmlElement) this.visit(child, parameters, depth + 1, prefix);
    }
  }

  #readYaml(element: XmlElement, parameters: Parameters): void {
    const { file, text } = this.#findings.source;
    const body = element.children.find((child) => child instanceof XmlText);
    if (!body) return;
    const [name, namespace] = [element.attributes["param"], element.attributes["ns"]];
    const written = Excerpt.of(text.slice(body.start, body.end), body.start);
    if (name && !written.text.includes(":")) {
      return void parameters.set(name, { value: this.#substituted(written.trim().unquoted()), at: written.trim() });
    }
    if (++this.#blocks > LIMITS.devices) {
      throw this.#findings.tooLarge(`${LIMITS.devices} rosparam blocks`, written.trim());
    }
    // Blanks take the place of all before it, so that each position is still the file's.
    const alone = new Source(
      file,
      text.slice(0, body.start).replace(/.+/g, (line) => " ".repeat(line.length)) + written.text,
    );
    const prefix = [namespace, name].flatMap((part) => (part ? `${part}/` : [])).join("");
    for (const [key, { value, at }] of parametersIn(alone, prefix)) {
      const raw = Excerpt.of(text.slice(value.start, (at.offsets.at(-1) ?? 0) + 1), value.start).unquoted();
      parameters.set(key, { value: value.isKnown ? value : this.#substituted(raw), at });
    }
  }

  #isSwitchedOn(element: XmlElement): boolean {
    return ["if", "unless"].every((name) => {
      const condition = this.#attribute(element, name);
      if (!condition) return true;
      this.#findings.accountFor(condition);
      if (condition.isKnown) return /^(?:true|1)$/i.test(condition.text) === (name === "if");
      if (/usb_cam|v4l2_cam|^\s*<(?:ros)?param/.test(this.#findings.source.text.slice(element.start, element.end))) {
        const summary = "the settings here depend on a condition, and are imported as if it always held";
        this.#findings.warn(
          "conditional",
          summary,
          "Check that the profile holds the values that you want.",
          condition,
        );
      }
      return true;
    });
  }

  #tagOf({ start }: XmlElement): Excerpt {
    const [tag = "<"] =
      /^<(?:"[^"]*"|'[^']*'|[^"'>])*>/.exec(this.#findings.source.text.slice(start, start + 4 * LONGEST_VALUE)) ?? [];
    return Excerpt.of(tag, start);
  }

  /** The parser gives the place of an element, but not of its attributes. */
  #attribute(element: XmlElement, name: string): Excerpt | undefined {
    const text = element.attributes[name];
    if (text === undefined) return undefined;
    const tag = this.#tagOf(element);
    const [written] = tag.matches(new RegExp(`(?<=\\s${name}\\s*=\\s*)(?:"[^"]*"|'[^']*')`, "g"));
    return this.#substituted(written?.unquoted().text === text ? written.unquoted() : tag.standIn(text)).trim();
  }

  #substituted(value: Excerpt): Excerpt {
    const parts: Excerpt[] = [];
    let from = 0;
    for (const { 0: whole, 1: kind, 2: name = "", 3: fallback = "", index } of value.text.matchAll(SUBSTITUTION)) {
      const known = kind === "arg" || kind === "var" ? this.#arguments.get(name) : undefined;
      const ofEnvironment = kind?.endsWith("env") && fallback ? fallback : UNKNOWN;
      parts.push(value.slice(from, index), known ?? value.standIn(ofEnvironment, index));
      from = index + whole.length;
    }
    const isTooLong = parts.reduce((sum, { text }) => sum + text.length, 0) > LONGEST_VALUE;
    const result = isTooLong ? value.standIn(UNKNOWN) : Excerpt.join([...parts, value.slice(from)]);
    return result.text.includes("$(") ? value.standIn(UNKNOWN) : result;
  }
}
