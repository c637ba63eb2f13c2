// What keeps the Debian package's units from being the ones that run.
import type { ServiceMode } from "../generated/types.ts";
import { warning, type Diagnostic } from "../text/diagnostic.ts";
import type { InstalledFiles } from "./files.ts";
import { OFF_SWITCH } from "./layout.ts";

/** `isPackaged` is false when the units in use come from another copy of camstate. */
export function besidePackage(onDisk: InstalledFiles, mode: ServiceMode, isPackaged: boolean): Diagnostic[] {
  if (!onDisk.hasPackage) return [];
  if (!isPackaged) {
    const fix = `To use the package instead, run: sudo /usr/bin/camstate service install${mode === "watch" ? " --watch" : ""}`;
    return [warning("package-unused", "the Debian package is installed, and the units run another camstate", fix)];
  }
  return onDisk.foreign.map((path) =>
    warning(
      "foreign-file",
      `${path} ${path === OFF_SWITCH.path ? "turns off the package's units" : "takes the place of the package's file"}, and camstate did not write it`,
      "Unless you meant that, move it away, or undo a mask with systemctl unmask.",
    ),
  );
}
