import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { GUEST_EXCHANGE, REPOSITORY } from "../paths.ts";
import { quote } from "../quote.ts";
import type { WaitOptions } from "../wait.ts";
import type { Agent } from "./agent.ts";
import { Job } from "./job.ts";
import type { Call, Reply } from "./resident-server.ts";

type Arguments<F> = F extends (...args: infer A) => unknown ? A : never;
type Returned<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

export interface ResidentOptions extends WaitOptions {
  env?: Record<string, string>;
  /** The guest's folder in which koffi is found. The default is the repository's, which has no binary for ARM. */
  nodeModules?: string;
}

/** A Node.js process that stays up in the guest, so that its start-up is paid once. `Entry` is its module's type. */
export class Resident<Entry> {
  /** The process itself: its output, signals and exit status. */
  readonly job: Job;
  readonly #agent: Agent;
  readonly #pipe: string;
  readonly #options: WaitOptions;

  static async start<Entry>(agent: Agent, entry: string | URL, options: ResidentOptions): Promise<Resident<Entry>> {
    const name = `resident-${agent.uniqueId()}`;
    const folder = join(agent.exchange, name);
    const pipe = `/dev/${name}`;
    const entryFile = entry instanceof URL ? fileURLToPath(entry) : resolve(entry);
    mkdirSync(folder);
    // koffi is a native addon: it stays outside the bundle and is found through this link.
    symlinkSync(options.nodeModules ?? join(REPOSITORY, "node_modules"), join(folder, "node_modules"));
    await bundle(entryFile, folder, pipe, join(GUEST_EXCHANGE, name, "ready"));

    const env = Object.entries(options.env ?? {}).map(([key, value]) => `${key}=${value}`);
    const job = await Job.start(agent, quote("env", ...env, "node", join(GUEST_EXCHANGE, name, "main.mjs")));
    await job.until("a ready resident", () => existsSync(join(folder, "ready")) || undefined);
    return new Resident(agent, job, pipe, options);
  }

  private constructor(agent: Agent, job: Job, pipe: string, options: WaitOptions) {
    this.job = job;
    this.#agent = agent;
    this.#pipe = pipe;
    this.#options = options;
  }

  /** Calls an exported function. Arguments and result travel as JSON, and calls may overlap. */
  async call<Name extends keyof Entry & string>(
    name: Name,
    ...args: Arguments<Entry[Name]>
  ): Promise<Returned<Entry[Name]>> {
    const file = `call-${this.#agent.uniqueId()}`;
    const replyFile = join(this.#agent.exchange, `${file}.reply`);
    writeFileSync(join(this.#agent.exchange, file), JSON.stringify({ name, args } satisfies Call));
    await this.#agent.request(["post", this.#pipe, join(GUEST_EXCHANGE, file)]);
    await this.job.until(`a reply to ${name}()`, () => existsSync(replyFile) || undefined, this.#options);

    const reply: Reply = JSON.parse(readFileSync(replyFile, "utf8"));
    if ("error" in reply) throw new Error(`${name}() failed in the guest: ${reply.error}`);
    return reply.result as Returned<Entry[Name]>;
  }
}

async function bundle(entryFile: string, folder: string, pipe: string, readyFile: string): Promise<void> {
  await build({
    stdin: {
      contents: `
        import * as entry from ${JSON.stringify(entryFile)};
        import { serve } from "./resident-server.ts";
        serve(entry, ${JSON.stringify(pipe)}, ${JSON.stringify(readyFile)});`,
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    outfile: join(folder, "main.mjs"),
    bundle: true,
    platform: "node",
    target: "node18.19",
    format: "esm",
    external: ["koffi"],
    // jsonc-parser's "main" is a UMD module, whose imports esbuild cannot follow.
    mainFields: ["module", "main"],
    // Bundled CommonJS packages still call require() for Node's own modules.
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
    logLevel: "silent",
  });
}
