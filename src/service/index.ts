// What the service commands load on first use. It is no part of the public API.
export { install } from "./install.ts";
export { thisProgram } from "./program.ts";
export { systemAt } from "./system.ts";
export { status } from "./status.ts";
export { keepWatch, onDevice, onResume, untilApplied } from "./tasks.ts";
export { uninstall } from "./uninstall.ts";
export { PROFILE_FOLDER } from "../files/places.ts";
