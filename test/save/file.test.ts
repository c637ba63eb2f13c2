import * as fs from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkWritable, editProfile, readProfileFile, writeProfileEdit } from "../../src/save/index.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { changesOf, refusalOf } from "./support.ts";

const [OLD, NEW] = ["controls: { gain: 100 }\n", "controls: { gain: 2 }\n"];
const editOf = (file) => editProfile(readProfileFile(file), [changesOf({ gain: 2 })]);

test("a symlink, the owner and the mode stay", async () => {
  const target = fileWith(OLD);
  const link = join(folderWith(), "link.yaml");
  fs.symlinkSync(target, link);
  fs.chmodSync(target, 0o640);
  if (process.getuid() === 0) fs.chownSync(target, 1234, 44);
  const ownership = ({ uid, gid, mode }) => [uid, gid, mode];
  const before = ownership(fs.statSync(target));
  writeProfileEdit(await editOf(link));
  assert.is(fs.readlinkSync(link), target);
  assert.is(fs.readFileSync(target, "utf8"), NEW);
  assert.equal(ownership(fs.statSync(target)), before);
});

test("a hard link sees the change", async () => {
  const file = fileWith(OLD);
  fs.linkSync(file, `${file}.too`);
  writeProfileEdit(await editOf(file));
  assert.is(fs.readFileSync(`${file}.too`, "utf8"), NEW);
});

test("a file that was edited, made or removed since it was read is left alone", async () => {
  for (const [then, now] of [
    [OLD, `${OLD}# more\n`],
    [undefined, OLD],
    [OLD, undefined],
  ]) {
    const file = join(folderWith(then ? { "a.yaml": then } : {}), "a.yaml");
    const edit = await editOf(file);
    if (now) fs.writeFileSync(file, now);
    else fs.rmSync(file);
    assert.is((await refusalOf(() => writeProfileEdit(edit))).code, "file-changed");
    assert.is(readProfileFile(file).bytes?.toString(), now);
  }
});

test("a file that is right already is not written, so watch sees no edit", async () => {
  const file = fileWith(NEW);
  const { ino } = fs.statSync(file);
  writeProfileEdit(await editOf(file));
  assert.is(fs.statSync(file).ino, ino);
});

test("what cannot be saved into is refused beforehand", async () => {
  const folder = folderWith({ "picture.yaml": Buffer.from([1, 2, 0, 3]) });
  for (const [file, code] of [
    [folder, "unreadable"],
    ["-", "usage"],
    [join(folder, "picture.yaml"), "not-text"],
    [join(folder, "no/such.yaml"), "unwritable"],
    [join(folder, "new/"), "unwritable"],
  ]) {
    assert.is((await refusalOf(() => checkWritable(readProfileFile(file)))).code, code, file);
  }
});

test.run();
