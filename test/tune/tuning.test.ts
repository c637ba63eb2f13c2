import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { altered, SENSOR, WEBCAM } from "../support/cameras.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { FAMILIES, GUID } from "../vendor/families.ts";
import { closeAfterEach, controlOf, linesOf, panelWith, until } from "./support.ts";

closeAfterEach(test);
const PROFILE = "# Desk\r\ncontrols:\r\n  brightness: 128 # by eye\r\n  contrast: 128\r\n";

async function withFile(text = PROFILE, plugged = {}) {
  const file = fileWith(text);
  const panel = await panelWith({ file }, plugged);
  return {
    ...panel,
    file,
    text: () => readFileSync(file, "utf8"),
    set: (controls) => panel.post("set", { controls }),
    lines: async () => linesOf(await panel.state()),
  };
}

test("Save writes the lines that were shown, and no other file", async () => {
  const { set, post, lines, text, file } = await withFile();
  await set({ brightness: 140, saturation: 1 });
  await set({ saturation: 128 });
  assert.equal(await lines(), ["- brightness: 128 # by eye", "+ brightness: 140 # by eye"]);
  assert.is(text(), PROFILE);
  assert.equal(linesOf((await post("save")).state), []);
  assert.is(text(), PROFILE.replace("128", "140"));
  assert.equal(readdirSync(dirname(file)), ["desk.yaml"]);
});

test("a new file gets a match, and no file is made with nothing to save", async () => {
  const file = join(folderWith(), "new.yaml");
  const { post } = await panelWith({ file });
  assert.is((await post("save")).diagnostics[0].code, "nothing-to-save");
  assert.not(existsSync(file));
  await post("set", { controls: { brightness: 9 } });
  await post("save");
  assert.match(readFileSync(file, "utf8"), /usb: "1209:0001"[^]*brightness: 9\n/);
});

test("with no file, each Save gives a profile of all the changes", async () => {
  const { post, machine, firmware } = await panelWith();
  await post("set", { controls: { brightness: 9 } });
  await post("save");
  await post("lock");
  const [{ text }, tuned] = [await post("save"), firmware.values];
  await post("revert");
  assert.is((await machine.apply(fileWith(text))).changed, true);
  assert.equal(firmware.values, tuned);
});

test("Save keeps another program's edit to other lines", async () => {
  const { set, post, state, text, file } = await withFile();
  await set({ brightness: 140 });
  await state();
  writeFileSync(file, PROFILE.replace("contrast: 128", "contrast: 50"));
  const { edited, unapplied } = (await state()).camera.unsaved;
  assert.equal([edited, unapplied], ["elsewhere", ["contrast"]]);
  await post("save");
  assert.is(text(), PROFILE.replace("contrast: 128", "contrast: 50").replace("128", "140"));
});

for (const [choice, value] of [
  ["keep-mine", 140],
  ["apply-file", 50],
]) {
  test(`Save refuses an edit to the same setting, even one that no page has shown, until ${choice}`, async () => {
    const { set, post, text, file, firmware } = await withFile();
    await set({ brightness: 140 });
    writeFileSync(file, PROFILE.replace("128", "50"));
    for (const { status, state } of [await post("save"), await post("save")]) {
      assert.equal([status, state.camera.unsaved.edited], [1, "conflict"]);
    }
    assert.is(text(), PROFILE.replace("128", "50"));
    await post(choice);
    assert.is((await post("save")).status, 0);
    assert.is(text(), PROFILE.replace("128", value));
    assert.is(firmware.values.Brightness, value);
  });
}

test("a file that is broken meanwhile is named with its line and left alone, until it is mended", async () => {
  const { set, post, state, text, file, lines } = await withFile();
  await set({ brightness: 140 });
  writeFileSync(file, `${PROFILE}  [\n`);
  assert.is((await state()).camera.unsaved.diagnostics[0].source.file, file);
  assert.is((await post("save")).status, 1);
  assert.is(text(), `${PROFILE}  [\n`);
  writeFileSync(file, PROFILE);
  assert.is((await lines()).length, 2);
});

test("a held control names its mode, and a refused write leaves the true value", async () => {
  const { set, state, firmware } = await withFile();
  const { heldBy } = controlOf(await state(), "exposure_time_absolute");
  assert.equal(heldBy, { key: "auto_exposure", name: "Auto Exposure", manual: "Manual Mode" });
  assert.not(controlOf((await set({ [heldBy.key]: heldBy.manual })).state, "exposure_time_absolute").heldBy);
  firmware.onWrite = (_, { name }) => (name === "Contrast" ? "EIO" : undefined);
  const answer = await set({ contrast: 5 });
  assert.ok(answer.status >= 4);
  assert.is(controlOf(answer.state, "contrast").input.value, 128);
});

test("Lock rounds what a mode has reached to a value that can be set", async () => {
  const controls = altered(WEBCAM, { "Focus, Absolute": { value: 43 }, "Exposure Time, Absolute": { value: 5000 } });
  const { post, firmware } = await withFile(PROFILE, { controls });
  const { status, state } = await post("lock");
  assert.equal([status, state.camera.canLock], [0, false]);
  assert.equal([firmware.values["Focus, Absolute"], firmware.values["Exposure Time, Absolute"]], [45, 2047]);
});

test("Revert brings back hidden manual values and limits, and what others changed", async () => {
  for (const [controls, ...changes] of [
    [WEBCAM, { auto_exposure: "manual", exposure_time_absolute: 9 }, { auto_exposure: "auto" }],
    [SENSOR, { vertical_blanking: 5000 }, { exposure: 5500 }],
  ]) {
    const { post, firmware } = await panelWith({}, { controls });
    const start = firmware.values;
    for (const change of changes) assert.is((await post("set", { controls: change })).status, 0);
    (firmware.named("Contrast") ?? firmware.named("Analogue Gain")).value = 3;
    const { status, state } = await post("revert");
    assert.equal([status, state.camera.canRevert, linesOf(state)], [0, false, []]);
    assert.equal(firmware.values, start);
  }
});

test("a Save or the end of the run while Compare is held keeps the tuned state", async () => {
  const { set, post, text, firmware, close } = await withFile();
  await set({ brightness: 140 });
  await post("compare", { held: true });
  assert.is(firmware.values.Brightness, 128);
  await post("save");
  assert.is(text(), PROFILE.replace("128", "140"));
  await post("compare", { held: true });
  await close();
  assert.is(firmware.values.Brightness, 140);
});

test("one undo takes back the whole tuning", async () => {
  const { set, post, firmware, machine, close } = await withFile();
  const start = firmware.values;
  for (const controls of [{ brightness: 1 }, { contrast: 2 }, { brightness: 3 }, { contrast: 999 }]) {
    await set(controls);
  }
  await post("lock");
  await set({ focus_absolute: 50 });
  for (const held of [true, false]) await post("compare", { held });
  await close();
  assert.is((await machine.undo()).status, 0);
  assert.equal(firmware.values, start);
});

test("an unplugged camera can still be saved, and gets its settings back under another node", async () => {
  const { set, post, state, text, machine, driver } = await withFile();
  await set({ brightness: 140 });
  machine.unplug(driver);
  await until("the loss", async () => !(await state()).camera.present);
  assert.is((await set({ contrast: 1 })).status, 3);
  await post("save");
  assert.is(text(), PROFILE.replace("128", "140"));
  const [stranger, again] = [machine.plug("video0", { port: "1-2" }), machine.plug("video2")];
  await until("the setting", () => again.firmware.values.Brightness === 140);
  await until("both cameras", async () => (await state()).cameras.filter(({ present }) => present).length === 2);
  assert.equal(stranger.firmware.writes, []);
});

test("a write that succeeded is kept, however soon after it the camera is unplugged", async () => {
  const statuses = [];
  for (let call = 1, isReached = true; isReached; call++) {
    const { set, lines, machine, driver, close } = await withFile();
    await lines();
    let left = call;
    driver.calls.push = () => --left === 0 && machine.unplug(driver);
    const { status } = await set({ brightness: 140 });
    isReached = left <= 0;
    if (isReached) statuses.push(status);
    if (isReached && status === 0) {
      assert.equal(await lines(), ["- brightness: 128 # by eye", "+ brightness: 140 # by eye"]);
      const { firmware } = machine.plug("video2");
      await until("the setting", () => firmware.values.Brightness === 140);
    }
    await close();
  }
  assert.ok(statuses[0] === 3 && statuses.at(-1) === 0, String(statuses));
});

test("a camera that cannot be read when it returns gets its settings once it can", async () => {
  const { set, state, machine, driver } = await withFile();
  await set({ brightness: 140 });
  machine.unplug(driver);
  await until("the loss", async () => !(await state()).camera.present);
  const again = machine.plug("video0");
  again.QUERY_EXT_CTRL = () => "ETIMEDOUT";
  await until("the problem", async () => (await state()).camera.diagnostics.length > 0);
  delete again.QUERY_EXT_CTRL;
  await until("the setting", async () => (await state()) && again.firmware.values.Brightness === 140);
  await until("no problem", async () => (await state()).camera.diagnostics.length === 0);
});

test("a write asks about no other control, also off USB and under a driver's own name", async () => {
  const controls = [...SENSOR, { id: 0x00981900, name: "Glow" }];
  const { post, driver, firmware } = await panelWith({}, { controls, usb: undefined });
  driver.queried.clear();
  await post("set", { controls: { glow: 7 } });
  assert.equal([firmware.values.Glow, [...driver.queried]], [7, ["Glow"]]);
});

test("a waiting request is answered with a change by another program", async () => {
  const { state, machine, driver } = await withFile();
  const waiting = state(`after=${(await state()).revision}`);
  machine.events.set(driver, "Contrast", 3);
  assert.is(controlOf(await waiting, "contrast").input.value, 3);
});

test("a rehearsal has the recorded modes, and saves a changed stream whole", async () => {
  const file = fileWith("controls: {}\n");
  const { post, state } = await panelWith({ file, device: `${ROOT}profiles/recorded/brio.json` });
  const { stream, picture } = (await state()).camera;
  assert.not(picture);
  assert.equal(stream.formats[1].sizes[1], { size: "1280x720", rates: ["60", "30", "15"] });
  assert.is((await post("set", { stream: { size: "1920x1080" } })).status, 1);
  await post("set", { stream: { pixel_format: "MJPG" } });
  await post("save");
  assert.match(readFileSync(file, "utf8"), /pixel_format: MJPG\W+size: 640x480\W+fps: 30/);
  assert.is((await post("revert")).state.camera.stream.now.pixel_format, "YUYV");
});

test("a vendor setting that cannot be read shows and saves what was sent, and one that writes the flash is refused", async () => {
  const { set, state, lines } = await withFile(PROFILE, FAMILIES.kiyoPro);
  const { input } = controlOf(await state(), "kiyo_pro_fov");
  const narrow = input.items.at(-1);
  assert.is(controlOf((await set({ kiyo_pro_fov: narrow.setting })).state, "kiyo_pro_fov").input.value, narrow.index);
  assert.equal(await lines(), ["+ kiyo_pro_fov: { value: narrow, trigger: true }"]);
  assert.not(controlOf(await state(), "kiyo_pro_save"));
  assert.is((await set({ kiyo_pro_save: "save" })).status, 1);
});

test("a vendor setting that the file declares is in the panel", async () => {
  const declaration = `ring: { guid: ${GUID.own}, selector: 3, length: 2, offset: 1, min: 0, max: 9 }`;
  const profile = `match: { usb: "1209:0001" }\nvendor_controls:\n  ${declaration}\ncontrols:\n  ring: 1\n`;
  const units = [{ id: 4, guid: GUID.own, selectors: { 3: { value: "0001" } } }];
  const { set, lines } = await withFile(profile, { units });
  assert.is(controlOf((await set({ ring: 7 })).state, "ring").input.value, 7);
  assert.equal(await lines(), ["- ring: 1", "+ ring: 7"]);
});

test.run();
