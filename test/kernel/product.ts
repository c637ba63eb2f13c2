// camstate inside a lab, and what the tests of it share.
import * as assert from "uvu/assert";
import type * as Guest from "./product.resident.ts";
import { cameras, quote, type Camera, type Job, type Lab, type Resident, type Result } from "./rig/index.ts";
import { kernelSuite } from "./suite.ts";

const INSTALLED = "/opt/camstate";
export const JOURNALS = "/var/lib/camstate";

/** Prefixes for a command. `user` is in the group video and `nobody` is not. */
export const AS_USER = "setpriv --reuid=user --regid=user --init-groups env HOME=/tmp/home";
export const AS_NOBODY = "setpriv --reuid=nobody --regid=nogroup --clear-groups env HOME=/";

/** A profile for the webcam, and what it leaves in the firmware. Each value stands before its mode. */
export const MANUAL = {
  controls: {
    brightness: 140,
    white_balance_temperature: 5000,
    white_balance_automatic: false,
    exposure_time_absolute: 400,
    auto_exposure: "manual",
    focus_absolute: 50,
    focus_automatic_continuous: false,
  },
  firmware: { brightness: 140, wb_temperature: 5000, wb_auto: 0, exposure: 400, ae_mode: 1, focus: 50, focus_auto: 0 },
};

export const AUTOMATIC = {
  controls: { brightness: 90, white_balance_automatic: true, auto_exposure: "auto", focus_automatic_continuous: true },
  firmware: { brightness: 90, wb_auto: 1, ae_mode: 8, focus_auto: 1 },
};

export const WEBCAM = { usb: cameras.webcam.usb_id };

export class Product {
  readonly guest: Resident<typeof Guest>;
  readonly #lab: Lab;
  #files = 0;

  /** Copies the built command into the guest, where it starts sooner and every user can read it. */
  static async install(lab: Lab): Promise<Product> {
    const files =
      "dist/*.c* dist/panel node_modules/koffi/{package.json,*js,src/koffi/*js,src/koffi/src/*js} node_modules/@koromix";
    const [guest] = await Promise.all([
      lab.resident<typeof Guest>(new URL("product.resident.ts", import.meta.url)),
      lab.output(
        `mkdir -p ${INSTALLED} && cp -rL --parents ${files} ${INSTALLED} && chmod -R a+rX ${INSTALLED} &&
         ln -s ${INSTALLED}/dist/camstate.cjs /usr/bin/camstate`,
      ),
    ]);
    return new Product(lab, guest);
  }

  /** For a guest that has the Debian package. */
  static async packaged(lab: Lab): Promise<Product> {
    const options = { nodeModules: "/usr/lib/camstate/node_modules" };
    return new Product(lab, await lab.resident<typeof Guest>(new URL("product.resident.ts", import.meta.url), options));
  }

  private constructor(lab: Lab, guest: Resident<typeof Guest>) {
    this.#lab = lab;
    this.guest = guest;
  }

  /** Runs a command line as root in the resident process. The built command is `camstate` in the guest's shell. */
  run(...argv: string[]): Promise<Result> {
    return this.guest.call("camstate", argv);
  }

  /** Starts the built command. The job's process is Node.js itself. */
  start(argv: string[], prefix = ""): Promise<Job> {
    return this.#lab.start(`exec ${prefix} camstate ${quote(...argv)}`);
  }

  /** Writes text as it is, and anything else as JSON. Returns the path. */
  async file(content: string | object, path = `/tmp/profiles/${++this.#files}.yaml`): Promise<string> {
    await this.guest.call("write", path, typeof content === "string" ? content : JSON.stringify(content, null, 2));
    return path;
  }

  profile(controls: object, match: object = WEBCAM, path?: string): Promise<string> {
    return this.file({ match, controls }, path);
  }

  async apply(controls: object, match?: object, ...flags: string[]): Promise<Result> {
    return this.run("apply", await this.profile(controls, match), ...flags);
  }

  /** Leaves a fresh camera in port 1, no other, and no journal. */
  async only(description: Parameters<Lab["plug"]>[1] = cameras.webcam): Promise<Camera> {
    await Promise.all([this.#lab.unplugAll(), this.guest.call("remove", JOURNALS)]);
    return this.#lab.plug(1, description);
  }
}

export async function productSuite(...options: Parameters<typeof kernelSuite>) {
  const { lab, test } = await kernelSuite(...options);
  return { lab, test, product: await Product.install(lab) };
}

/** Checks the exit status, and that the output has each pattern. */
export function assertEnds({ status, stdout, stderr }: Result, expected: number, ...patterns: RegExp[]): void {
  const output = `${stdout}${stderr}`;
  assert.is(status, expected, `Expected status ${expected}, got ${status}:\n${output}`);
  for (const pattern of patterns) assert.ok(pattern.test(output), `Expected ${pattern} in:\n${output}`);
}

export function holds(camera: Camera, values: object): boolean {
  return JSON.stringify({ ...camera.values, ...values }) === JSON.stringify(camera.values);
}

export function assertHolds(camera: Camera, values: object): void {
  assert.equal(camera.values, { ...camera.values, ...values });
}

/** Waits for a running command to bring the firmware to these values. */
export function untilHolds(job: Job, camera: Camera, values: object): Promise<unknown> {
  return job.until(`${JSON.stringify(values)} in the firmware`, () => holds(camera, values) || undefined);
}
