// Debian's Chromium, for the tests of the panel.
import { existsSync } from "node:fs";
import axe from "axe-core";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";
import * as assert from "uvu/assert";

const CHROMIUM = "/usr/bin/chromium";
/** Generous, because the server may run on an emulated CPU: a timeout should mean stuck, never slow. */
export const TIMEOUT_MS = 120_000;

export function launchBrowser(): Promise<Browser> {
  if (!existsSync(CHROMIUM)) throw new Error(`${CHROMIUM} is missing. Run .ci/install-packages.sh.`);
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu"] });
}

/** The panel, by the roles and names that a screen reader would find. */
export class PanelPage {
  readonly page: Page;
  /** Exceptions, breaches of the content security policy, and requests to any other server. */
  readonly faults: string[] = [];

  static async open(browser: Browser, url: string, options: BrowserContextOptions = {}): Promise<PanelPage> {
    const panel = new PanelPage(await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options }), url);
    await panel.page.goto(url);
    await panel.button("Save").waitFor();
    return panel;
  }

  private constructor(page: Page, url: string) {
    this.page = page;
    page.setDefaultTimeout(TIMEOUT_MS);
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && this.faults.push(message.text()));
    page.on("request", (request) => request.url().includes(new URL(url).host) || this.faults.push(request.url()));
  }

  named(role: Parameters<Page["getByRole"]>[0], name: string) {
    return this.page.getByRole(role, { name, exact: true });
  }

  button(name: string) {
    return this.named("button", name);
  }

  /** Types into a slider's number box. */
  async enter(name: string, value: number): Promise<void> {
    await this.named("spinbutton", name).fill(String(value));
    await this.page.keyboard.press("Enter");
  }

  async until(what: string, probe: () => unknown): Promise<void> {
    for (const end = performance.now() + TIMEOUT_MS; !(await probe()); await this.page.waitForTimeout(100)) {
      if (performance.now() > end) throw new Error(`Never saw ${what} in:\n${await this.page.innerText("body")}`);
    }
  }

  untilValue(name: string, value: number): Promise<void> {
    const values = () =>
      Promise.all([this.named("slider", name), this.named("spinbutton", name)].map((input) => input.inputValue()));
    return this.until(`${name} at ${value}`, async () => (await values()).every((text) => text === String(value)));
  }

  untilText(text: string | RegExp): Promise<void> {
    return this.page.getByText(text).first().waitFor();
  }

  /** The lines under Changes. */
  untilLines(...lines: string[]): Promise<void> {
    const shown = () => this.named("region", "Changes").locator("ins, del").allTextContents();
    return this.until(lines.join(" and ") || "no lines", async () => (await shown()).join("\n") === lines.join("\n"));
  }

  /** Until the live picture has this colour, at a share of its width and a fifth of its height from the bottom. */
  untilColour(wanted: number[], across = 0.5, tolerance = 3): Promise<void> {
    const read = (canvas, x) => [
      ...canvas.getContext("2d").getImageData(canvas.width * x, canvas.height * 0.8, 1, 1).data,
    ];
    return this.until(`the colour ${wanted}`, async () => {
      const colour = await this.named("img", "Live picture").evaluate(read, across);
      return wanted.every((level, at) => Math.abs(level - colour[at]) <= tolerance);
    });
  }

  async assertAccessible(): Promise<void> {
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate<axe.AxeResults>("axe.run({ resultTypes: ['violations'] })");
    assert.equal(
      violations.map(({ id, impact, nodes }) => `${impact} ${id}: ${nodes.map(({ html }) => html)}`),
      [],
    );
  }

  async close(): Promise<void> {
    await this.page.context().close();
    assert.equal(this.faults, []);
  }
}
