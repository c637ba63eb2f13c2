// The panel of one camera: takes requests in turn, and tells what the page is to show.
import { STATUS } from "../../apply/status.ts";
import { isStreamId } from "../../control/ids.ts";
import type { Candidate } from "../../device/candidate.ts";
import type { Events } from "../../device/events.ts";
import type { FrameSource } from "../../device/frames.ts";
import type { Match } from "../../device/identity.ts";
import { streamOf } from "../../stream/controls.ts";
import { error, internalError, Refusal, type Diagnostic } from "../../text/diagnostic.ts";
import { shorten } from "../../text/words.ts";
import type { Answer, CameraState, PanelCamera } from "../api.ts";
import { Picture } from "../picture/picture.ts";
import { isJpeg, RAW_FORMATS } from "../picture/pixel-formats.ts";
import { Camera } from "./camera.ts";
import { describeControls } from "./describe.ts";
import { Draft, type Destination } from "./draft.ts";
import { locked } from "./settings.ts";
import { describeStream } from "./stream-menus.ts";
import { Tuning } from "./tuning.ts";
import type { Write } from "./write.ts";

/** What the cameras of one run share. */
export interface PanelOptions {
  /** Absent in a rehearsal. */
  events: Events | undefined;
  destination: Destination;
  write: Write;
  /** From --preview-url. */
  preview: Picture | undefined;
  matchFor(candidate: Candidate): Match;
  onChange(): void;
  onGone(): void;
}

/** Reading and reviewing wait for a pause in a drag, so that they never hold up a write. */
const DRAG_MS = 150;
/** A page that goes away while Compare is held must not leave the camera in the old state. */
const ABANDONED_MS = 10_000;

export class CameraPanel {
  readonly id: string;
  readonly #options: PanelOptions;
  readonly #camera: Camera;
  readonly #draft: Draft;
  readonly #tuning: Tuning;
  readonly #ownPicture: Picture | undefined;
  readonly #abandoned: NodeJS.Timeout;
  #queue: Promise<unknown> = Promise.resolve();
  #actions = 0;
  #actedAt = -Infinity;
  /** From the last time that the settings were put back, which no request waits for. */
  #remarks: Diagnostic[] = [];
  /** The camera came back, but could not be opened to put the settings back. */
  #isPutBackDue = false;
  #described: { sources: unknown[]; state: CameraState } | undefined;
  #closed = false;

  constructor(id: string, found: Candidate, options: PanelOptions) {
    const { events, preview, write, matchFor } = options;
    this.id = id;
    this.#options = options;
    const camera = new Camera(found, events, (event) => (event === "gone" ? this.#lose() : options.onChange()));
    this.#camera = camera;
    this.#draft = new Draft(options.destination);
    this.#ownPicture = events && !preview ? this.#pictureOfCamera() : undefined;
    const match = (): Match => matchFor(camera.found);
    this.#tuning = new Tuning({ camera, draft: this.#draft, picture: this.#ownPicture, write, match });
    const release = (): void => void (this.#tuning.isComparing && this.act((tuning) => tuning.compare(false)));
    this.#abandoned = setTimeout(release, ABANDONED_MS).unref();
  }

  get found(): Candidate {
    return this.#camera.found;
  }

  get picture(): Picture | undefined {
    return (
      this.#options.preview ?? (this.#camera.controls.some(({ id }) => isStreamId(id)) ? this.#ownPicture : undefined)
    );
  }

  get summary(): PanelCamera {
    const { identity, recording } = this.found;
    const place = recording ?? identity.path ?? "";
    return { id: this.id, name: identity.card || "Camera", place, present: this.#camera.present };
  }

  /** The same object while nothing has changed, since a waiting page asks several times a second. */
  describe(): CameraState {
    const { controls, problems, present, found } = this.#camera;
    const { isComparing, start } = this.#tuning;
    const sources = [
      controls,
      problems.length && problems,
      present,
      found,
      this.#draft.unsaved,
      this.#remarks,
      isComparing,
      start,
    ];
    if (!this.#described?.sources.every((source, at) => source === sources[at])) {
      this.#described = { sources, state: this.#describeAfresh() };
    }
    return this.#described.state;
  }

  #describeAfresh(): CameraState {
    const { controls, modes = [], problems, present } = this.#camera;
    const { changed, unsaved } = this.#draft;
    return {
      ...this.summary,
      recorded: this.found.recording !== undefined,
      picture: this.picture !== undefined,
      controls: describeControls(this.#draft.withSent(controls), changed),
      stream: describeStream(controls, modes, changed),
      unsaved,
      canRevert: this.#tuning.canRevert,
      canLock: locked(controls).length > 0,
      comparing: this.#tuning.isComparing,
      diagnostics: present ? [...problems, ...this.#remarks] : [],
    };
  }

  /** Nothing is read from the camera but through this and `act`, so with no page open it is left in peace. */
  async refresh(evenInDrag: boolean): Promise<void> {
    this.#abandoned.refresh();
    if (!evenInDrag && (this.#actions > 0 || performance.now() - this.#actedAt < DRAG_MS)) return;
    await this.#inTurn(async () => (this.#closed ? undefined : this.#tuning.refresh()));
    if (this.#isPutBackDue && this.#camera.candidate) await this.#putBack();
  }

  async act(action: (tuning: Tuning) => Promise<Answer>): Promise<Answer> {
    this.#actions++;
    try {
      const { status, diagnostics, text } = await this.#inTurn(async () => {
        if (this.#closed) throw new Refusal(error("interrupted", "camstate tune is ending"));
        if (this.#tuning.start.length === 0) await this.#tuning.refresh();
        return action(this.#tuning);
      });
      return { status, diagnostics, text };
    } catch (thrown) {
      // After a bug, nothing is known of the device.
      if (!(thrown instanceof Refusal)) return { status: STATUS.unrestored, diagnostics: [internalError(thrown)] };
      return { status: STATUS.refused, diagnostics: thrown.diagnostics };
    } finally {
      this.#actions--;
      this.#actedAt = performance.now();
      this.#abandoned.refresh();
      this.#options.onChange();
    }
  }

  /** Tells it where its camera is now, if anywhere. */
  locate(found: Candidate | undefined): void {
    const camera = this.#camera;
    if (!found || found.identity.path !== camera.found.identity.path) this.#lose(false);
    if (!found || camera.present) return;
    void this.#inTurn(async () => {
      if (camera.present || this.#closed) return;
      Object.assign(camera, { found, present: true, problems: [] });
      this.#options.onChange();
    }).then(() => (this.#tuning.start.length > 0 ? this.#putBack() : undefined));
  }

  /** Leaves the camera as it was tuned. */
  async close(): Promise<void> {
    clearTimeout(this.#abandoned);
    const released = this.#tuning.isComparing && this.act((tuning) => tuning.compare(false));
    await this.#inTurn(async () => void (this.#closed = true));
    await Promise.all([released, this.#ownPicture?.close()]);
    await this.#camera.close();
  }

  #lose(unnoticed = true): void {
    if (!this.#camera.present) return;
    this.#camera.present = false;
    void this.#inTurn(() => this.#camera.close());
    this.#options.onChange();
    if (unnoticed) this.#options.onGone();
  }

  async #putBack(choose?: () => number[]): Promise<void> {
    const { status, diagnostics } = await this.act(async (tuning) => {
      if (!this.#camera.candidate) await this.#camera.read();
      if (!choose) this.#isPutBackDue = !this.#camera.candidate;
      return tuning.putBack(choose?.());
    });
    this.#remarks = status === STATUS.done ? [] : diagnostics;
  }

  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(task);
    this.#queue = result.catch(() => {});
    return result;
  }

  #pictureOfCamera(): Picture {
    let standing: number[] = [];
    const open = async (): Promise<FrameSource> => {
      const { pixel_format = "" } = streamOf(this.#camera.controls);
      if (!this.#camera.present) throw new Refusal(error("unplugged", "the camera is unplugged"));
      if (!isJpeg(pixel_format) && !RAW_FORMATS.has(pixel_format)) {
        const fix = "Choose another pixel format under Stream, such as MJPG or YUYV.";
        throw new Refusal(error("no-frames", `the panel cannot show ${shorten(pixel_format)} pictures`, fix));
      }
      standing = this.#tuning.standing;
      return (await import("../picture/own.ts")).ownFrames(this.found);
    };
    // With those that were written while the stream was starting.
    const forgotten = (): number[] => [...standing, ...this.#tuning.standing].filter((id) => !isStreamId(id));
    return new Picture({ open, started: () => void this.#putBack(forgotten) });
  }
}
