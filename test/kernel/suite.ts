import { suite, type Test } from "uvu";
import { Lab, parseArchitecture, parseKernel, type LabOptions } from "./rig/index.ts";

export const PLATFORM = {
  kernel: parseKernel(process.env.CAMSTATE_KERNEL ?? "6.12"),
  architecture: parseArchitecture(process.env.CAMSTATE_ARCHITECTURE ?? "amd64"),
};

/** Boots a test file's one lab, on the platform that run.ts names. It goes down after the last test. */
export async function kernelSuite(
  name: string,
  options: Omit<LabOptions, "kernel" | "architecture"> = {},
): Promise<{ lab: Lab; test: Test }> {
  // Not in a `before` hook: uvu swallows an error thrown there, and exits with 0.
  const lab = await Lab.boot({ ...options, ...PLATFORM });
  const test = suite(name);
  test.after(() => lab.down());
  return { lab, test };
}
