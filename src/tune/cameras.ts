// The cameras of one run, as they come and go, and the state that a page waits for.
import type { Candidate, Host } from "../device/candidate.ts";
import { isSameDevice } from "../device/identity.ts";
import { uniqueMatch } from "../device/match.ts";
import { discoverDevices, usableAmong } from "../discover/choose.ts";
import { Serial } from "../watch/serial.ts";
import type { PanelState } from "./api.ts";
import { CameraPanel, type PanelOptions } from "./camera/panel.ts";

/** A waiting request is answered after this long, changed or not, so that a page can tell a dead link. */
const LONGEST_WAIT_MS = 10_000;
const LOOK_AGAIN_MS = 200;

export interface CamerasOptions extends Omit<PanelOptions, "matchFor" | "onChange" | "onGone"> {
  host: Host;
  /** Whether a camera that is plugged in later joins the chooser. */
  admits(candidate: Candidate): boolean;
}

export class Cameras {
  readonly #options: CamerasOptions;
  readonly #panels: CameraPanel[] = [];
  readonly #search = new Serial(() => this.#locateAll());
  readonly #waiting = new Set<() => void>();
  readonly #published = new Map<CameraPanel, { text: string; state: PanelState }>();
  #present: readonly Candidate[];
  #revision = 0;
  #closed = false;

  /** `chosen` are among `present`, and are at least one. */
  constructor(chosen: readonly Candidate[], present: readonly Candidate[], options: CamerasOptions) {
    this.#options = options;
    this.#present = present;
    for (const candidate of chosen) this.#add(candidate);
    options.events?.onArrivals([], () => void this.#search.request());
  }

  /** With no ID, the first. */
  find(id: string | undefined): CameraPanel | undefined {
    return this.#panels.find((panel) => !id || panel.id === id);
  }

  /** As it was last read. */
  stateOf(panel: CameraPanel): PanelState {
    const content = { cameras: this.#panels.map(({ summary }) => summary), camera: panel.describe() };
    const last = this.#published.get(panel);
    const isSameList = JSON.stringify(content.cameras) === JSON.stringify(last?.state.cameras);
    if (isSameList && last?.state.camera === content.camera) return last.state;
    const text = JSON.stringify(content);
    const state = { revision: last?.text === text ? last.state.revision : ++this.#revision, ...content };
    this.#published.set(panel, { text, state });
    return state;
  }

  /** Reads the camera. With `after`, goes on until the revision is another, the time is up or the asker has left. */
  async follow(panel: CameraPanel, after: number | undefined, hasLeft: () => boolean): Promise<PanelState> {
    for (const end = performance.now() + LONGEST_WAIT_MS; ;) {
      await panel.refresh(after === undefined);
      const state = this.stateOf(panel);
      if (state.revision !== after || performance.now() > end) return state;
      await this.#pause();
      if (hasLeft() || this.#closed) return state;
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#search.idle();
    await Promise.all(this.#panels.map((panel) => panel.close()));
  }

  #pause(): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(end);
        resolve();
      };
      const timer = setTimeout(end, LOOK_AGAIN_MS);
      this.#waiting.add(end);
    });
  }

  #wake(): void {
    for (const end of this.#waiting) end();
  }

  #add(candidate: Candidate): void {
    const options: PanelOptions = {
      ...this.#options,
      matchFor: (found) => uniqueMatch(found, this.#present),
      onChange: () => this.#wake(),
      onGone: () => void this.#search.request(),
    };
    this.#panels.push(new CameraPanel(String(this.#panels.length + 1), candidate, options));
  }

  async #locateAll(): Promise<void> {
    if (this.#closed) return;
    this.#present = await discoverDevices(this.#options.host);
    // udev lets the user in a moment after the node appears, and that calls this again.
    const open = this.#present.filter(({ problem }) => !problem);
    const left = new Set(open);
    for (const panel of this.#panels) {
      const alike = [...left].filter(({ identity }) => isSameDevice(identity, panel.found.identity));
      const found = alike.find(({ identity }) => identity.path === panel.found.identity.path) ?? alike[0];
      if (found) left.delete(found);
      panel.locate(found);
    }
    for (const candidate of await usableAmong([...left].filter(this.#options.admits))) this.#add(candidate);
    this.#wake();
  }
}
