// The panel in Debian's Chromium, against uvcvideo and vivid. The emulated firmware and v4l2-ctl are the judges.
import * as assert from "uvu/assert";
import { launchBrowser, PanelPage } from "../support/browser.ts";
import { assertEnds, assertHolds, productSuite, untilHolds } from "./product.ts";
import { startTune, TUNABLE, type Tune } from "./tune-support.ts";

/** The second vivid is multi-planar. */
const vivid = "n_devs=2 node_types=0x1,0x1 multiplanar=1,2";
const { lab, test, product } = await productSuite("tune", { forward: "free", vivid });
const browser = await launchBrowser();
test.after(() => browser.close());

const VIVIDS = ["/dev/video0", "/dev/video1"];
const FILE = "/tmp/desk.yaml";
const PROFILE = `# The desk\nmatch: { usb: "${TUNABLE.usb_id}" }\ncontrols:\n  # Before noon\n  brightness: 128 # by eye\n`;
const REACHED = { exposure: 333, wb_temperature: 5120, focus: 45 };
const grey = (level: number) => [level, level, level];

const camera = await product.only(TUNABLE);
const AT_START = camera.values;
let tune: Tune = await startTune(lab, product, await product.file(PROFILE, FILE));
let panel = await PanelPage.open(browser, tune.url);
const holds = (values: object) => untilHolds(tune.job, lab.camera(1), values);
const v4l2 = (words: string, node = camera.node) => lab.output(`v4l2-ctl -d ${node} ${words}`);

test("the picture follows brightness, by keyboard alone", async () => {
  await panel.untilColour(grey(128));
  await panel.enter("Brightness", 200);
  await panel.untilColour(grey(200));
  await panel.named("slider", "Brightness").press("End");
  await panel.untilColour(grey(255));
  await panel.untilText("White 100%");
  assertHolds(camera, { brightness: 255 });
  await panel.assertAccessible();
});

test("a drag ends at its last value, and the reset returns to the default", async () => {
  const { x, y, width, height } = (await panel.named("slider", "Brightness").boundingBox())!;
  await panel.page.mouse.move(x + width - 8, y + height / 2);
  await panel.page.mouse.down();
  await panel.page.mouse.move(x, y + height / 2, { steps: 20 });
  await panel.page.mouse.up();
  await holds({ brightness: 0 });
  await panel.button("Reset Brightness").click();
  await holds({ brightness: 128 });
  await panel.untilLines();
  const groups = await panel.named("region", "Controls").getByRole("heading").allTextContents();
  assert.equal(groups, ["Stream", "User Controls", "Camera Controls", "Vendor Settings"]);
});

test("a refused write snaps back, with its reason at the control", async () => {
  camera.setFaults({ contrast: { refuse: 1 } });
  await panel.enter("Contrast", 30);
  await panel.page.locator(".control", { hasText: /refused contrast = 30/ }).waitFor();
  await panel.untilValue("Contrast", 128);
  assertHolds(camera, { contrast: 128 });
  await panel.untilLines();
});

test("an outside change appears, and is not saved", async () => {
  await v4l2("-c saturation=77");
  await panel.untilValue("Saturation", 77);
  await panel.untilLines();
  await v4l2("-c saturation=128");
  await panel.untilValue("Saturation", 128);
});

test("Save changes one line and keeps the comments", async () => {
  await panel.enter("Brightness", 150);
  await panel.untilLines("-   brightness: 128 # by eye", "+   brightness: 150 # by eye");
  await panel.button("Save").click();
  await panel.untilText("Saved.");
  assert.is(await lab.output(`cat ${FILE}`), PROFILE.replace("128", "150"));
});

test("Lock keeps what the automatic modes reached, Compare shows the start, and Revert returns to it", async () => {
  await panel.untilText("Held by Auto Exposure");
  camera.poke(REACHED);
  await panel.button("Lock").click();
  const locked = { ...REACHED, ae_mode: 1, wb_auto: 0, focus_auto: 0 };
  await holds(locked);
  await panel.untilText("+ exposure_time_absolute: 333");

  await panel.button("Compare").focus();
  await panel.page.keyboard.down("Space");
  await holds({ brightness: 128, ae_mode: 8, wb_auto: 1, focus_auto: 1 });
  await panel.untilColour(grey(128));
  camera.poke({ exposure: 10 });
  await panel.page.keyboard.up("Space");
  await holds({ ...locked, brightness: 150 });

  await panel.button("Revert").click();
  await holds(AT_START);
  await panel.untilLines("-   brightness: 150 # by eye", "+   brightness: 128 # by eye");
});

test("the stream's menus hold the modes that exist, and change the running picture", async () => {
  const choices = (name: string) => panel.named("combobox", name).locator("option").allTextContents();
  assert.equal(await choices("Size"), ["640x480", "1280x720"]);
  await panel.named("combobox", "Pixel format").selectOption("YUYV");
  await panel.untilText("160×120");
  assert.equal(await choices("Frame rate"), ["30 fps", "7.5 fps"]);
  await panel.named("combobox", "Frame rate").selectOption("7.5");
  await tune.job.until("the new rate", () => camera.stream?.fps === 7.5 || undefined);
  assert.equal(camera.stream, { fourcc: "YUYV", width: 160, height: 120, fps: 7.5 });
  // YUYV has a limited range, in which 128 is a little lighter.
  await panel.untilColour(grey(130), 0.5, 1);
  await panel.untilText("+ fps: 7.5");
});

test("a vendor setting is a control like any other", async () => {
  await panel.named("combobox", "logitech_brio_fov").selectOption({ label: "65" });
  await holds({ fov: "02" });
  await panel.untilText("+ logitech_brio_fov: 65");
  assert.equal(camera.strays, []);
});

test("while another program has the camera, the page names it and the controls work", async () => {
  await panel.button("Pause").click();
  const rival = await lab.start(`until v4l2-ctl -d ${camera.node} --set-parm 30 >/dev/null 2>&1; do sleep 0.3; done
    exec v4l2-ctl -d ${camera.node} --stream-mmap`);
  await rival.until("frames", () => `${rival.stdout}${rival.stderr}`.includes("<") || undefined);
  await panel.button("Resume").click();
  await panel.untilText(`The camera is in use by v4l2-ctl (pid ${rival.pid})`);
  await panel.enter("Brightness", 16);
  await holds({ brightness: 16 });
  await rival.signal("SIGTERM");
  await panel.untilColour(grey(0));
});

test("with no page open there is no USB traffic, and the camera is free", async () => {
  await panel.close();
  await lab.output(`while grep -q /dev/video /proc/${tune.job.pid}/maps; do sleep 0.3; done; sleep 1`);
  const count = "cat /sys/bus/usb/devices/1-1/urbnum";
  const [before, after] = (await lab.output(`${count}; sleep 3; ${count}`)).split("\n");
  assert.is(after, before);
  assert.match((await lab.sh(`v4l2-ctl -d ${camera.node} --stream-mmap --stream-count 3 2>&1`)).stdout, "<<<");
});

test("ending leaves the camera as it is, and one undo takes the whole tuning back", async () => {
  await tune.stop();
  assertHolds(camera, { brightness: 16, fov: "02" });
  assertEnds(await product.run("undo"), 0);
  // The automatic modes had moved these before the panel first wrote to them.
  assert.equal(camera.values, { ...AT_START, ...REACHED });
  assert.match(await v4l2("-V"), /640\/480\s+Pixel Format +: 'MJPG'/);
});

test("the chooser leads to each camera, and an unplugged one gets its settings back", async () => {
  // vivid draws each frame on the emulated processor.
  for (const node of VIVIDS) assertEnds(await product.run("set", "size=320x180", "fps=2", "-d", node), 0);
  tune = await startTune(lab, product);
  panel = await PanelPage.open(browser, tune.url);
  await panel.named("combobox", "Camera").selectOption("3");
  await panel.untilValue("Zoom, Absolute", 100);
  await panel.enter("Brightness", 60);
  await panel.untilColour(grey(60));
  // The picture changes before the write has been read back.
  await panel.untilText("+   brightness: 60");
  await camera.unplug();
  await panel.untilText(/is unplugged\./);
  assert.ok(await panel.named("slider", "Brightness").isDisabled());
  // This one also forgets the setting each time that a stream starts.
  await lab.plug(1, { ...TUNABLE, faults: { reset_on_stream: ["brightness"] } });
  await panel.untilColour(grey(60));
  await holds({ brightness: 60 });
});

test("each of vivid's types of control has an input that sets it", async () => {
  await panel.named("combobox", "Camera").selectOption("1");
  const type = async (role, name: string, text: string) => {
    await panel.named(role, name).fill(text);
    await panel.page.keyboard.press("Enter");
  };
  await panel.named("switch", "Boolean").uncheck();
  await panel.named("combobox", "Menu").selectOption({ label: "Menu Item 4" });
  await panel.named("combobox", "Integer Menu").selectOption({ label: "21" });
  await panel.named("checkbox", "Bitmask, bit 4").check();
  await type("textbox", "Integer 64 Bits", "9007199254740993");
  await type("textbox", "String", "<b>");
  await type("textbox", "U32 1 Element Array", "[32]");
  await type("spinbutton", "Area, width", "3");
  await panel.button("Button").click();
  await panel.enter("Integer 32 Bits", -5);
  await panel.untilText("+ integer_32_bits: -5");
  // v4l2-ctl prints nothing after an array.
  const names = "boolean,menu,integer_menu,bitmask,integer_64_bits,string,area,u32_1_element_array";
  const values = await v4l2(`-C ${names}`, VIVIDS[0]);
  const expected = ["boolean: 0", "menu: 4", "integer_menu: 7", "bits: 9007199254740993", "'<b>'", " 32\n", "area: 3x"];
  for (const text of expected) assert.match(values, text, `no ${JSON.stringify(text)} in:\n${values}`);
  assert.is(Number(/bitmask: (\S+)/.exec(values)![1]) & 0x10, 0x10);
  assert.equal(await panel.page.locator(".remark.error").allTextContents(), []);
  await panel.assertAccessible();
});

test("YUYV, NV12, GREY and RGB show vivid's colour bars, also from two planes", async () => {
  const [RED, BLUE] = [5.5 / 8, 6.5 / 8];
  const show = async (format: string) => {
    await panel.named("combobox", "Pixel format").selectOption(format);
    await panel.page.locator(".badge", { hasText: format }).waitFor();
  };
  for (const [id, formats] of Object.entries({ 1: ["NV12", "RGB3", "YUYV"], 2: ["NM12"] })) {
    await panel.named("combobox", "Camera").selectOption(id);
    for (const format of formats) {
      await show(format);
      await panel.untilColour([191, 0, 0], RED, 6);
      await panel.untilColour([0, 0, 191], BLUE, 6);
    }
  }
  await show("GREY");
  await panel.untilColour(grey(180), 0.5 / 8, 12);
  await panel.close();
  await tune.stop();
});

test.run();
