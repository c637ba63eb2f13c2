// The page in Debian's Chromium, where no real driver is needed. test/kernel/tune.test.ts has the rest.
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { drawFrame } from "../kernel/rig/camera/picture.ts";
import { launchBrowser, PanelPage, TIMEOUT_MS } from "../support/browser.ts";
import { WEBCAM } from "../support/cameras.ts";
import { fileWith } from "../support/files.ts";
import { MENU } from "../support/firmware.ts";
import { closeAfterEach, panelWith } from "../tune/support.ts";

const browser = await launchBrowser();
const streamer = createServer((_, response) =>
  response.end(drawFrame({ fourcc: "MJPG", width: 640, height: 360 }, 90)),
);
await once(streamer.listen(0, "127.0.0.1").unref(), "listening");
const previewUrl = new URL(`http://127.0.0.1:${streamer.address().port}/snapshot`);
closeAfterEach(test);
test.after(() => browser.close());

const PROFILE = "controls:\n  brightness: 128\n";
const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };

test("a name that is HTML stays text", async () => {
  const [name, label, card] = ["<img src=x onerror=alert(1)>", "<script>alert(1)</script>", "<h3>Cam</h3>"];
  const controls = [{ id: 0x00981900, name, type: MENU, max: 1, items: { 0: "Off", 1: label } }];
  const { url, firmware } = await panelWith({}, { controls, card });
  const panel = await PanelPage.open(browser, url);
  await panel.named("combobox", name).selectOption({ label });
  await panel.page.locator("ins", { hasText: label }).waitFor();
  await panel.untilText(card);
  assert.is(firmware.values[name], 1);
  assert.is(await panel.page.locator("body :is(img[src=x], script, h3)").count(), 0);
  await panel.close();
});

test("a drag ends at its last value, with at most 20 writes a second", async () => {
  const { url, firmware } = await panelWith();
  const panel = await PanelPage.open(browser, url);
  const { mouse } = panel.page;
  const { x, y, width, height } = await panel.named("slider", "Brightness").boundingBox();
  await mouse.move(x + width / 2, y + height / 2);
  const began = performance.now();
  await mouse.down();
  await mouse.move(x, y + height / 2, { steps: 100 });
  await mouse.up();
  await panel.until("the last value", () => firmware.values.Brightness === 0);
  const { length } = firmware.writes;
  assert.ok(length > 1 && length <= 1 + (performance.now() - began) / 50, `${length} writes`);
  await panel.button("Reset Brightness").click();
  await panel.until("the default", () => firmware.values.Brightness === 128);
  await panel.close();
});

test("a lost server is told, and the page carries on when it is back", async () => {
  const { url, machine, driver } = await panelWith({ previewUrl });
  const panel = await PanelPage.open(browser, url);
  await panel.page.context().setOffline(true);
  await panel.untilText("The connection to camstate is lost.");
  assert.ok(await panel.named("slider", "Contrast").isDisabled());
  machine.events.set(driver, "Contrast", 3);
  await panel.page.context().setOffline(false);
  await panel.untilValue("Contrast", 3);
  await panel.untilText("Live");
  assert.is(await panel.page.getByText("is lost").count(), 0);
  await panel.close();
});

test("an edit to the same setting is told, and Save waits for a choice", async () => {
  const file = fileWith(PROFILE);
  const panel = await PanelPage.open(browser, (await panelWith({ file })).url);
  await panel.enter("Brightness", 140);
  await panel.untilLines("-   brightness: 128", "+   brightness: 140");
  writeFileSync(file, `# Theirs\n${PROFILE.replace("128", "50")}`);
  await panel.untilText("desk.yaml was edited by another program.");
  await panel.button("Save").click();
  await panel.untilText("so nothing was saved");
  await panel.assertAccessible();
  await panel.button("Keep mine").click();
  await panel.page.keyboard.press("Control+s");
  await panel.untilText("Saved.");
  assert.is(readFileSync(file, "utf8"), `# Theirs\n${PROFILE.replace("128", "140")}`);
  await panel.close();
});

test("the keyboard alone filters, frees a held control, sets it and downloads the profile", async () => {
  // An address can name a camera of an earlier run.
  const panel = await PanelPage.open(browser, `${(await panelWith()).url}#7`);
  const { keyboard } = panel.page;
  await keyboard.press("/");
  await keyboard.type("exposure time");
  await panel.until("one slider", async () => (await panel.page.getByRole("slider").count()) === 1);
  for (const key of ["Tab", "Tab", "Enter"]) await keyboard.press(key);
  await panel.page.locator("[type=range]:focus").waitFor();
  await keyboard.press("ArrowRight");
  const [download] = await Promise.all([panel.page.waitForEvent("download"), keyboard.press("Control+s")]);
  assert.match(readFileSync(await download.path(), "utf8"), /auto_exposure: Manual Mode\n.*_absolute: 251\n/);
  await panel.close();
});

/** Opens the page, and runs `script` as soon as it holds `selector`, before the browser has drawn it. */
async function openAndAtOnce(selector, script, before = "") {
  const page = await browser.newPage();
  await page.addInitScript(`${before};
    new MutationObserver((_, observer) => {
      if (!document.querySelector("${selector}")) return;
      observer.disconnect();
      ${script};
    }).observe(document, { childList: true, subtree: true })`);
  await page.goto((await panelWith()).url);
  return page;
}

test("the shortcuts work from the moment that the controls are there", async () => {
  const page = await openAndAtOnce(
    ".toolbar",
    `window.ignored = [{ key: "/" }, { key: "s", ctrlKey: true }].filter((key) =>
      document.body.dispatchEvent(new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true })))`,
  );
  await page.locator(".toolbar").waitFor({ timeout: TIMEOUT_MS });
  assert.equal(await page.evaluate("window.ignored"), []);
  await page.close();
});

test("a background tab that comes to the front as it loads shows the controls", async () => {
  const page = await openAndAtOnce(
    "header",
    `delete document.hidden; document.dispatchEvent(new Event("visibilitychange"))`,
    `Object.defineProperty(document, "hidden", { value: true, configurable: true })`,
  );
  const slider = page.getByRole("slider", { name: "Brightness" });
  assert.is(await slider.inputValue({ timeout: TIMEOUT_MS }), "128");
  await page.close();
});

for (const [screen, options] of Object.entries({ desktop: {}, phone: PHONE })) {
  for (const colorScheme of ["light", "dark"]) {
    test(`on a ${colorScheme} ${screen}, the picture stays in view and axe finds nothing`, async () => {
      const { url } = await panelWith({ previewUrl, file: fileWith(PROFILE) }, { controls: WEBCAM });
      const panel = await PanelPage.open(browser, url, { ...options, colorScheme });
      await panel.untilColour([90, 90, 90]);
      await panel.enter("Brightness", 140);
      await panel.enter("Contrast", 999);
      await panel.untilText("999 is not a valid contrast");
      await panel.untilLines("-   brightness: 128", "+   brightness: 140");
      await panel.assertAccessible();
      await panel.named("switch", "Focus, Automatic Continuous").click();
      const { y, width } = await panel.named("img", "Live picture").boundingBox();
      const viewport = panel.page.viewportSize();
      assert.ok(y >= 0 && width > viewport.width * 0.6, `the picture is at ${y}, ${width} wide`);
      assert.is(await panel.page.evaluate("document.documentElement.scrollWidth"), viewport.width);
      await panel.close();
    });
  }
}

test.run();
