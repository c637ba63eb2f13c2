// The kernels and processors that a lab can have.
export const KERNELS = ["6.1", "6.12"] as const;
export type KernelSeries = (typeof KERNELS)[number];

export const ARCHITECTURES = ["amd64", "arm64", "armhf"] as const;
export type Architecture = (typeof ARCHITECTURES)[number];

export type KernelArchitecture = Exclude<Architecture, "armhf">;

export interface Platform {
  kernel: KernelSeries;
  architecture: Architecture;
}

/** 32-bit programs run on the 64-bit kernel, as they do on a Raspberry Pi 4. */
export function kernelArchitecture(architecture: Architecture): KernelArchitecture {
  return architecture === "armhf" ? "arm64" : architecture;
}

export const parseKernel = (text: string): KernelSeries => oneOf("kernel", KERNELS, text);
export const parseArchitecture = (text: string): Architecture => oneOf("architecture", ARCHITECTURES, text);

function oneOf<Choice extends string>(what: string, choices: readonly Choice[], text: string): Choice {
  const choice = choices.find((known) => known === text);
  if (!choice) throw new Error(`Unknown ${what} "${text}". Use ${choices.join(" or ")}.`);
  return choice;
}
