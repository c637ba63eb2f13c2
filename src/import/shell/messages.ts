import { forEachChild, type Redirection, type Statement, type SyntaxNode } from "unbash";
import type { Excerpt } from "../excerpt.ts";
import type { Findings } from "../findings.ts";

const SPEAKS = /^(?:echo|printf|cat|logger|notify-send|read|log|info|warn|die|usage)$/;
const TO_NO_FILE = /^(?:[12]|\/dev\/(?:null|stderr|tty)|.*\.log|\$\{?\w*LOG(?:_?FILE)?\}?)$/i;
/** What is printed inside these goes to a program or into a variable. */
const TAKES_OUTPUT = new Set(["Pipeline", "Command", "TestCommand", "ArithmeticCommand"]);

/** Text that a script only prints, such as its usage, is no setting. That holds in branches that do not run, too. */
export function accountForMessages(statements: readonly Statement[], text: Excerpt, findings: Findings): void {
  const waiting: SyntaxNode[] = [...statements];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if ("redirects" in node && node.redirects.some(writesFile)) continue;
    if (node.type === "Command" && SPEAKS.test(node.name?.text ?? "")) {
      const bodies = node.redirects.flatMap((redirect) => (redirect.type === "HereDoc" ? [redirect.body] : []));
      for (const { pos, end } of [node, ...bodies]) findings.accountFor(text.slice(pos, end));
    } else if (!TAKES_OUTPUT.has(node.type) && node.type !== "Word") forEachChild(node, (child) => waiting.push(child));
  }
}

function writesFile(redirect: Redirection): boolean {
  return (
    redirect.type === "Redirect" && redirect.operator.includes(">") && !TO_NO_FILE.test(redirect.target?.value ?? "")
  );
}
