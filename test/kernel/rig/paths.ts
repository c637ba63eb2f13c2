import { resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** The same path on the host and in the guest. */
export const REPOSITORY = resolve(fileURLToPath(new URL("../../..", import.meta.url)));

/** Where the guest sees the folder through which commands, output and calls travel. */
export const GUEST_EXCHANGE = "/rig";
