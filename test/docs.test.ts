// Runs what the README and the docs show, so that it cannot go stale.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMMANDS } from "../cli/commands/index.ts";
import { parse } from "../cli/parse.ts";
import { validate } from "../src/index.ts";
import { built } from "./support/cli.ts";
import { folderWith, ROOT } from "./support/files.ts";
import { hasStatus } from "./support/reports.ts";

const DOCS = readdirSync(`${ROOT}docs`).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "CONTRIBUTING.md", ...DOCS.map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(ROOT + page, "utf8");
const blocks = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(([, body]) => body);

function folderLikeAClone(files) {
  const folder = folderWith(files);
  symlinkSync(`${ROOT}profiles`, join(folder, "profiles"));
  return folder;
}

test("the transcripts are what the command prints", () => {
  const profiles = ["README.md", "docs/stream.md"].flatMap((page) => blocks(page, "yaml"));
  const cwd = folderLikeAClone(Object.fromEntries(profiles.map((body) => [/^# (\S+)/.exec(body)[1], body])));
  const transcripts = ["README.md", "docs/get-and-set.md", "docs/stream.md"].flatMap((page) => blocks(page, "console"));
  assert.ok(transcripts.length >= 3);
  for (const transcript of transcripts) {
    const [, line, expected] = /^\$ camstate (.*)\n([^]*)/.exec(transcript);
    const { stdout, stderr } = built(line.split(" "), { cwd });
    assert.fixture(stderr + stdout, expected);
  }
});

test("every command line in a shell block parses", async () => {
  const lines = PAGES.flatMap((page) => blocks(page, "sh")).flatMap((body) => [
    ...body.matchAll(/^(?:sudo |exec )?camstate ([^#>|\n]+)/gm),
  ]);
  assert.ok(lines.length > 10);
  for (const [, line] of lines) await parse(line.trim().split(/ +/));
});

test("the reference's profiles are valid", async () => {
  for (const body of blocks("docs/profiles.md", "yaml")) {
    hasStatus(
      await validate({ profiles: [join(folderWith({ "p.yaml": body, "base.yaml": "controls: {}" }), "p.yaml")] }),
      0,
    );
  }
});

test("the library's examples print what their comments say", () => {
  const program = ["library", "get-and-set"].map((page) => blocks(`docs/${page}.md`, "js")[0]).join("");
  const cwd = folderLikeAClone({});
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/camstate"));
  writeFileSync(join(cwd, "example.mjs"), program);
  const { stdout, stderr } = spawnSync(process.execPath, ["example.mjs"], {
    cwd,
    encoding: "utf8",
    env: { NO_COLOR: "1" },
  });
  assert.is(
    stderr + stdout,
    [...program.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, printed]) => `${printed}\n`).join(""),
  );
});

test("every flag is documented", () => {
  const documented = ["commands", "boot", "tune", "get-and-set"].map((page) => textOf(`docs/${page}.md`)).join("");
  const flags = COMMANDS.filter(({ hidden }) => !hidden).flatMap(({ options }) =>
    Object.entries(options).map(([name, { alias }]) => (alias ? `-${alias} ` : `--${name}`)),
  );
  assert.equal(
    flags.filter((flag) => !documented.includes(flag)),
    [],
  );
});

test("every link leads to a file and a heading", () => {
  const anchors = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(ROOT + target) && (!anchor || anchors(textOf(target)).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  assert.equal(broken, []);
});

test.run();
