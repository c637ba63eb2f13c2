import { suite, type Test } from "uvu";
import { Lab, parseKernel, type LabOptions } from "./rig/index.ts";

/** Boots a test file's one lab, on the kernel that CAMSTATE_KERNEL names. It goes down after the last test. */
export async function kernelSuite(
  name: string,
  options: Omit<LabOptions, "kernel"> = {},
): Promise<{ lab: Lab; test: Test }> {
  // Not in a `before` hook: uvu swallows an error thrown there, and exits with 0.
  const lab = await Lab.boot({ ...options, kernel: parseKernel(process.env.CAMSTATE_KERNEL ?? "6.12") });
  const test = suite(name);
  test.after(() => lab.down());
  return { lab, test };
}
