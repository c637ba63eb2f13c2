// Why koffi's prebuilt binary cannot run on this machine. Its own loader reports only its last try, which may be at
// the musl build on a machine with glibc.
import { machine } from "node:os";
import { error, type Diagnostic } from "../text/diagnostic.ts";

export interface System {
  /** As Node.js names it. */
  arch: string;
  /** As uname -m names it. */
  processor: string;
  /** Absent with another C library, which in practice is musl. */
  glibc?: string;
}

/** The oldest glibc 2.N that each binary runs on. */
const OLDEST_GLIBC: Record<string, number> = { arm: 34, arm64: 25, x64: 25 };
const NEWER_SYSTEM = "Upgrade to Debian 12, Raspberry Pi OS bookworm or Ubuntu 22.04, or to a later release.";

export function thisSystem(): System {
  const report = process.report?.getReport() as { header: { glibcVersionRuntime?: string } } | undefined;
  return { arch: process.arch, processor: machine(), glibc: report?.header.glibcVersionRuntime };
}

/** To be asked first: on such a processor the binary loads, and then kills the process. */
export function tooOldProcessor(arch = process.arch, processor = machine()): Diagnostic | undefined {
  const generation = Number(/^armv(\d+)/.exec(processor)?.[1]);
  if (arch !== "arm" || !(generation < 7)) return undefined;
  return problem(
    `it needs an ARMv7 processor, and this one is ARMv${generation}`,
    "A Raspberry Pi 1, Zero or Zero W cannot run it. A Pi 2, a Zero 2 W and all later models can.",
  );
}

export function whyKoffiFailed(reason: string, { arch, glibc }: System): Diagnostic {
  const orWider = arch === "arm" ? " A 64-bit system works too, from Debian 10 on." : "";
  if (arch === "arm" && glibc === undefined) {
    return problem(
      "it has no 32-bit ARM build for musl, this system's C library",
      "Use a 64-bit system, or one with glibc, such as Debian 12.",
    );
  }
  const oldest = OLDEST_GLIBC[arch] ?? 0;
  if (Number(glibc?.split(".")[1]) < oldest) {
    return problem(`it needs glibc 2.${oldest}, and this system has ${glibc}`, NEWER_SYSTEM + orWider);
  }
  const [, library, version] = /version `(GLIBCXX|CXXABI|GLIBC)_([\d.]+)' not found/.exec(reason) ?? [];
  if (library) {
    const holder = library === "GLIBC" ? "glibc" : "libstdc++";
    return problem(`it needs ${library} ${version}, and this system's ${holder} is older`, NEWER_SYSTEM + orWider);
  }
  if (reason.includes("hard-float")) {
    return problem("it has no build for soft-float ARM (armel)", "Use an armhf or a 64-bit system.");
  }
  const isOtherBuild = glibc !== undefined && reason.includes("libc.musl");
  return problem(
    isOtherBuild ? "its binary for glibc is missing, or does not load" : (reason.split("\n")[0] ?? ""),
    "Install camstate again on this machine, with optional dependencies.",
  );
}

function problem(cause: string, fix: string): Diagnostic {
  return error("no-koffi", `cannot load koffi, which makes the system calls: ${cause}`, fix);
}
