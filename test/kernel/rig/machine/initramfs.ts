import { cp, mkdir, readdir, readFile, realpath, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { System } from "../debian/index.ts";
import { GUEST_EXCHANGE, REPOSITORY } from "../paths.ts";
import { quote } from "../quote.ts";
import type { Share } from "./shares.ts";
import { runTool } from "./tools.ts";

export interface GuestOptions {
  /** Boots systemd and udev. */
  systemd?: boolean;
  /** vivid's module options. The default gives one video node; `n_devs=1` adds radio, VBI and output nodes. */
  vivid?: string;
  /** Adds vimc, with a sensor's sub-devices, and the codec vim2m, at the nodes after vivid's. Linux 6.12 only. */
  media?: boolean;
  /** A folder laid over / before init starts. Its files belong to root. */
  overlay?: string;
  /** Bash commands that run in the finished root before init starts, as when an image is made. They must succeed. */
  beforeBoot?: string;
  /** A server on this port of the guest's 127.0.0.1 answers on the same port of the host's. */
  forwardedPort?: number;
}

const ETC = {
  passwd: "root:x:0:0::/root:/bin/sh\nuser:x:1000:1000::/tmp:/bin/sh\nnobody:x:65534:65534::/:/bin/false\n",
  group: "root:x:0:\nvideo:x:44:user\nuser:x:1000:\nnogroup:x:65534:\n",
  "nsswitch.conf": "passwd: files systemd\ngroup: files systemd\n",
  "machine-id": "0123456789abcdef0123456789abcdef\n",
  "systemd/system/rig.target": "[Unit]\nRequires=basic.target\nWants=rig-agent.service multi-user.target\n",
  // Commands would inherit an ignored SIGPIPE.
  "systemd/system/rig-agent.service": "[Unit]\nAfter=basic.target\n[Service]\nExecStart=/agent\nIgnoreSIGPIPE=no\n",
  // The shared folders do not survive a real suspend, so only the units around it run.
  "systemd/system/systemd-suspend.service.d/rig.conf": "[Service]\nExecStart=\nExecStart=/usr/bin/true\n",
  // Replaying the hundreds of other devices is most of an emulated boot.
  "systemd/system/systemd-udev-trigger.service.d/rig.conf":
    "[Service]\nExecStart=\nExecStart=udevadm trigger --action=add -s usb -s video4linux -s media\n",
  // Masks the emptying of /tmp at boot, since host folders may be mounted there.
  "tmpfiles.d/tmp.conf": "",
};

/** Consoles, logins and disks: nothing that a camera's units depend on, and each costs seconds of every boot. */
const MASKED_UNITS = [
  "getty.target systemd-logind.service systemd-update-utmp.service systemd-update-utmp-runlevel.service",
  "dev-hugepages.mount dev-mqueue.mount sys-kernel-debug.mount sys-kernel-tracing.mount",
  "systemd-binfmt.service systemd-random-seed.service",
].flatMap((line) => line.split(" "));

/** Builds the guest's initial file system in `folder` and returns the archive's path. */
export async function buildInitramfs(
  folder: string,
  { kernel, userSpace }: System,
  shares: Share[],
  options: GuestOptions,
): Promise<string> {
  const tree = join(folder, "initramfs");
  const copy = (from: string, to: string) => cp(from, join(tree, to), { recursive: true, verbatimSymlinks: true });
  const write = async (path: string, text: string, mode = 0o644) => {
    await mkdir(dirname(join(tree, path)), { recursive: true });
    await writeFile(join(tree, path), text, { mode });
  };

  await write("init", await guestScript("init.sh"), 0o755);
  await write("agent", await guestScript("agent.sh"), 0o755);
  await write("relay", await guestScript("relay.sh"), 0o755);
  await write("shares", shares.map(mountCommand).join(""));
  await write("etc/rig.conf", settings(userSpace.node, options));
  for (const [name, text] of Object.entries(ETC)) await write(`etc/${name}`, text);
  for (const unit of MASKED_UNITS) await write(`etc/systemd/system/${unit}`, "");
  // They would run again at each daemon-reload.
  for (const generator of await readdir(join(userSpace.usr, "lib/systemd/system-generators"))) {
    await write(`etc/systemd/system-generators/${generator}`, "");
  }
  await copy(userSpace.busybox, "bin/busybox");
  await copy(kernel.modules, "modules");
  // Many commands in /usr/bin, such as awk, are links through this folder.
  await copy("/etc/alternatives", "etc/alternatives");
  if (userSpace.dpkg) await copy(userSpace.dpkg, "overlay/var/lib/dpkg");
  if (options.beforeBoot) await write("overlay/before-boot.sh", options.beforeBoot);
  if (options.overlay) await copy(await realpath(options.overlay), "overlay");

  await runTool("sh", ["-c", "find . -print0 | cpio --quiet --null -o -H newc -R 0:0 >../initrd"], tree);
  await rm(tree, { recursive: true });
  return join(folder, "initrd");
}

function guestScript(name: string): Promise<string> {
  return readFile(new URL(`../guest/${name}`, import.meta.url), "utf8");
}

function mountCommand({ tag, guest, readOnly, cache }: Share): string {
  return `share ${quote(tag, guest, `${readOnly ? "ro" : "rw"},cache=${cache}`)}\n`;
}

function settings(
  node: string,
  { systemd, media, vivid = "n_devs=1 node_types=0x1", forwardedPort }: GuestOptions,
): string {
  return Object.entries({
    INIT: systemd ? "/usr/lib/systemd/systemd --unit=rig.target" : "/agent",
    VIVID_OPTIONS: vivid,
    MEDIA: media ? "yes" : "",
    FORWARDED_PORT: String(forwardedPort ?? ""),
    NODE_FOLDER: dirname(node),
    EXCHANGE: GUEST_EXCHANGE,
    REPOSITORY,
  })
    .map(([name, value]) => `${name}=${quote(value)}\n`)
    .join("");
}
