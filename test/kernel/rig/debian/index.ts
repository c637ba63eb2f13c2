import { kernelArchitecture, type Platform } from "../platform.ts";
import { fetchKernel, type Kernel } from "./kernel.ts";
import { fetchUserSpace, type UserSpace } from "./user-space.ts";

export interface System {
  kernel: Kernel;
  userSpace: UserSpace;
}

/** All that a guest takes from Debian. The first call for a platform downloads and builds it. */
export async function fetchSystem(platform: Platform): Promise<System> {
  const [kernel, userSpace] = await Promise.all([
    fetchKernel(platform.kernel, kernelArchitecture(platform.architecture)),
    fetchUserSpace(platform.architecture),
  ]);
  return { kernel, userSpace };
}
