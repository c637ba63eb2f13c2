/**
 * For a command that stays running. V8 would grow its young generation by some 30 MB under a burst of work and keep
 * that, and its optimising compilers take memory to speed up code that only ever waits for a device.
 */
export async function stayResident(): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--semi-space-growth-factor=1 --no-opt --no-maglev --no-sparkplug");
}
