// The events of a fake machine, and the other programs that cause them.
import { DeviceError } from "../../src/device/device.ts";
import { Turns } from "../../src/device/turns.ts";

const subscribe = (set, callback) => (set.add(callback), () => set.delete(callback));

export class FakeEvents {
  #arrivals = new Set();
  #edits = new Set();
  /** What camstate holds open, by node. */
  held = new Map();
  #programs = new Map();

  onArrivals = (_folders, onChange) => subscribe(this.#arrivals, () => onChange());
  onEdits = (_paths, _isWanted, onEdit) => subscribe(this.#edits, () => onEdit());
  close = async () => [this.#arrivals, this.#edits].forEach((set) => set.clear());

  async hold(candidate, listener) {
    const { path } = candidate.identity;
    const [device, turns, program] = [await candidate.open(), new Turns(), () => this.#programAt(path)];
    const entry = { listener, followed: [], released: false };
    this.held.set(path, entry);
    const open = async () => {
      if (entry.released) throw new DeviceError("gone", "ENODEV");
      const end = await turns.take();
      const close = async () => (device.channel.descriptor.unlock(), end());
      const bound = (value) => (typeof value === "function" ? value.bind(device) : value);
      return new Proxy({}, { get: (_, name) => (name === "close" ? close : bound(device[name])) });
    };
    return {
      candidate: { ...candidate, open },
      follow: async (ids) => Boolean((entry.followed = ids)),
      get isShared() {
        return program().isOpen;
      },
      transfers: () => (program().transfers += program().isStreaming ? 20 : 0),
      release: async () => {
        entry.released = true;
        if (this.held.get(path) === entry) this.held.delete(path);
        await turns.take().then((end) => device.close().then(end));
      },
    };
  }

  #programAt(path) {
    if (!this.#programs.has(path)) this.#programs.set(path, { isOpen: false, isStreaming: false, transfers: 0 });
    return this.#programs.get(path);
  }

  nodeChanged(gone) {
    this.#programs.delete(gone);
    this.held.get(gone)?.listener.gone();
    this.#arrivals.forEach((onChange) => onChange());
  }

  fileChanged() {
    this.#edits.forEach((onEdit) => onEdit());
  }

  /** Another program sets a control. */
  set({ node, firmware }, name, value) {
    const control = Object.assign(firmware.named(name), { value });
    if (this.held.get(node)?.followed.includes(control.id)) this.held.get(node).listener.changed();
  }

  /** Another program opens the node. */
  open({ node }) {
    const program = Object.assign(this.#programAt(node), { isOpen: true });
    this.held.get(node)?.listener.opened();
    return {
      stream: () => void (program.isStreaming = true),
      close: () => {
        Object.assign(program, { isOpen: false, isStreaming: false });
        this.held.get(node)?.listener.closed();
      },
    };
  }
}
