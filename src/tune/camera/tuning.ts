// What a person does to one camera: set, lock, compare, revert and save. One of them runs at a time.
import { STATUS } from "../../apply/status.ts";
import { byId, formatId, hasFlag, type Control } from "../../control/control.ts";
import { isStreamId } from "../../control/ids.ts";
import { Names } from "../../control/names.ts";
import { isAction, modeWithId, movesOthers } from "../../control/relations.ts";
import { sameValue, type Value } from "../../control/value.ts";
import { isRepeatable } from "../../control/vendor.ts";
import { labelOf } from "../../device/candidate.ts";
import type { Match } from "../../device/identity.ts";
import type { Setting } from "../../profile/profile.ts";
import { withDeclarations } from "../../profile/vendor.ts";
import { error, note, Refusal } from "../../text/diagnostic.ts";
import type { Answer, Settings } from "../api.ts";
import type { Picture } from "../picture/picture.ts";
import type { Camera } from "./camera.ts";
import type { Draft, TunedCamera } from "./draft.ts";
import { differences, keepable, locked, released, settingsOf } from "./settings.ts";
import { layersOf, type Write, type Written } from "./write.ts";

export interface TuningOptions {
  camera: Camera;
  draft: Draft;
  /** Absent unless it comes from the camera itself. */
  picture: Picture | undefined;
  write: Write;
  match(): Match;
}

const NOTHING_WRITTEN: Written = { status: STATUS.done, diagnostics: [], changes: [], readBack: [] };

/** Each method throws Refusal where it cannot begin. */
export class Tuning {
  /** The controls when the camera was first read. */
  start: readonly Control[] = [];
  readonly #options: TuningOptions;
  /** What the panel has written and not reverted. */
  readonly #written = new Map<number, Value | undefined>();
  /** While the start is shown: the state to return to. */
  #tuned: readonly Control[] | undefined;

  constructor(options: TuningOptions) {
    this.#options = options;
  }

  get isComparing(): boolean {
    return this.#tuned !== undefined;
  }

  get canRevert(): boolean {
    return differences(this.start, this.#tuned ?? this.#controls).length > 0;
  }

  /** The controls that still have the value that the panel gave them. */
  get standing(): number[] {
    const kept = keepable(this.#controls).filter(({ id, value }) => sameValue(this.#written.get(id), value));
    return kept.map(({ id }) => id);
  }

  /** Reads what may have changed, on the camera and in the file. */
  async refresh(): Promise<void> {
    const { camera, draft } = this.#options;
    if (this.start.length === 0) camera.declared = await draft.declared(camera.found);
    if (camera.isDue) await camera.refresh();
    if (this.start.length === 0) this.start = camera.controls;
    if (!this.#tuned && this.start.length > 0) await draft.review(this.#tunedCamera);
  }

  async set(settings: Settings): Promise<Answer> {
    const layers = await layersOf(settings);
    await this.compare(false);
    const written = await this.#write(layers);
    const { draft } = this.#options;
    draft.touch(this.#remember(written));
    for (const { id, to } of written.changes) {
      const control = this.#controls.find((each) => each.id === Number(id));
      if (control && isRepeatable(control) && typeof to === "number") draft.send(control.id, BigInt(to));
    }
    return written;
  }

  async lock(): Promise<Answer> {
    await this.compare(false);
    await this.#options.camera.read();
    return this.set(settingsOf(locked(this.#controls), this.#controls));
  }

  /** The stream stays as it is, since a change of it takes longer than a glance. */
  async compare(held: boolean): Promise<Answer> {
    if (held === this.isComparing) return NOTHING_WRITTEN;
    const wanted = (this.#tuned ?? this.start).filter(({ id }) => !isStreamId(id));
    const before = this.#controls;
    this.#tuned = undefined;
    const written = await this.#reach(differences(wanted, before));
    if (held && written.status === STATUS.done) this.#tuned = before;
    return written;
  }

  async revert(): Promise<Answer> {
    const { camera, draft } = this.#options;
    this.#tuned = undefined;
    await camera.read();
    // A manual value outlives its turn: it would come back when the automatic mode is next turned off.
    const hidden = released(this.start, ({ id }) => this.#written.has(id));
    const first = await this.#reach(hidden);
    const written = await this.#reach(differences(this.start, this.#controls));
    if (written.status !== STATUS.done) return written;
    this.#written.clear();
    draft.revert();
    return first.status === STATUS.done ? written : first;
  }

  async save(): Promise<Answer> {
    await this.compare(false);
    await this.#options.camera.read();
    const { draft } = this.#options;
    const text = await draft.save(this.#tunedCamera);
    if (text !== undefined) return { ...NOTHING_WRITTEN, ...(draft.unsaved.download && { text }) };
    return { ...NOTHING_WRITTEN, diagnostics: [note("nothing-to-save", "there is no change to save")] };
  }

  /** Gives the camera the file's settings. Changes to other controls stay. */
  async applyFile(): Promise<Answer> {
    const { camera, draft } = this.#options;
    await this.compare(false);
    const { layers = [] } = (await draft.entry(camera.found)) ?? {};
    const written = await this.#write(layers);
    if (written.status === STATUS.done) draft.forget(this.#remember(written));
    return written;
  }

  async keepMine(): Promise<Answer> {
    this.#options.draft.acceptEdit();
    return NOTHING_WRITTEN;
  }

  /** Writes the panel's settings again, after something that makes a camera forget: a replug, or a stream's start. */
  async putBack(ids: readonly number[] = [...this.#written.keys()]): Promise<Answer> {
    if (this.#tuned) return NOTHING_WRITTEN;
    const state = this.#controls.map((each) => ({ ...each, value: this.#written.get(each.id) ?? each.value }));
    const wanted = keepable(state).filter(({ id }) => ids.includes(id));
    return this.#reach(wanted, true);
  }

  get #controls(): Control[] {
    return this.#options.camera.controls;
  }

  get #tunedCamera(): TunedCamera {
    const { camera, match } = this.#options;
    return {
      candidate: camera.found,
      match: match(),
      start: this.start,
      controls: camera.controls,
      modes: camera.modes,
    };
  }

  /** The IDs that it changed. */
  #remember({ changes }: Written): number[] {
    const controls = byId(this.#controls);
    const changed = changes.flatMap(({ id }) => controls.get(Number(id)) ?? []).filter((each) => !isAction(each));
    for (const { id, value } of changed) this.#written.set(id, value);
    return changed.map(({ id }) => id);
  }

  async #reach(wanted: readonly Control[], rewrite = false): Promise<Written> {
    return this.#write(await layersOf(settingsOf(wanted, this.#controls)), rewrite);
  }

  async #write(layers: Setting[][], rewrite = false): Promise<Written> {
    const { camera, picture, write } = this.#options;
    const { candidate } = camera;
    if (!candidate) return this.#absence();
    const settings = layers.flat();
    if (settings.length === 0) return NOTHING_WRITTEN;
    const names = new Names(this.#controls.filter(({ id }) => !isStreamId(id)));
    const named = settings.flatMap(({ key }) => names.find(key.text));
    const needsStop =
      settings.some(({ stream }) => stream) ||
      named.some((control) => hasFlag(control, "grabbed") || hasFlag(control, "modify-layout"));
    const task = (): Promise<Written> =>
      write(candidate, withDeclarations([settings.map((each) => withId(each, names))], camera.declared), rewrite);
    const written = await (picture && needsStop ? picture.whilePaused(task) : task());
    const movesMore = needsStop || named.some((each) => modeWithId(each.id) || movesOthers(each) || isAction(each));
    // The next reading fails if the camera is unplugged just now.
    camera.learn(written.readBack);
    await camera.read(movesMore ? undefined : named.map(({ id }) => id));
    return written;
  }

  #absence(): Written {
    const { found, present, problems } = this.#options.camera;
    if (present) throw new Refusal(...problems);
    const unplugged = error("unplugged", `${labelOf(found)} is unplugged`, "Plug it in again.");
    return { ...NOTHING_WRITTEN, status: STATUS.noDevice, diagnostics: [unplugged] };
  }
}

/** To find a driver's own name for a control, the reconciler would have to read them all. */
function withId(setting: Setting, names: Names): Setting {
  const [control, namesake] = setting.direct && !setting.stream ? names.find(setting.key.text) : [];
  if (!control || namesake || control.vendor) return setting;
  return { ...setting, key: { ...setting.key, text: formatId(control.id) } };
}
