// What a boot with 15 nodes and one profile costs, against the units of 0.1.0, which start Node.js for each node.
import { join } from "node:path";
import { atRest, countedBoot, cpuSeconds, DESK, installInImage, nodeProcesses, NODES } from "../kernel/boot-cost.ts";
import { cameras, Lab, parseKernel } from "../kernel/rig/index.ts";
import { PATIENT, untilHolds } from "../kernel/service-support.ts";
import { copyPackage } from "../service/package.ts";
import { installReleased, RELEASED_HOME } from "../service/released.ts";
import { folderWith } from "../service/support.ts";
import { makePackages } from "../support/deb.ts";

const MOST_PROCESSES = 3;

export async function bootRows() {
  const shared = await costOf((image) => installInImage(image, makePackages(folderWith(), "amd64")[0]));
  const each = await costOf((image) => {
    copyPackage(join(image, RELEASED_HOME));
    installReleased(image, "udev");
  });
  const cpuRow = (what, key) => ({
    what: `${what}: summed CPU time, against one process for each node`,
    measured: `${(shared[key] / each[key]).toFixed(2)} times (${shared[key].toFixed(1)} s, ${each[key].toFixed(1)} s)`,
    target: "at most 0.5 times",
    met: shared[key] <= each[key] / 2,
  });
  return [
    {
      what: `Boot with ${NODES} nodes and one profile: Node.js processes`,
      measured: `${shared.processes} (one for each node: ${each.processes})`,
      target: `at most ${MOST_PROCESSES}`,
      met: shared.processes <= MOST_PROCESSES,
    },
    cpuRow("That boot, with no code cache yet", "first"),
    cpuRow("The same units again, as at later boots", "later"),
  ];
}

async function costOf(install) {
  const image = folderWith();
  install(image);
  const lab = await Lab.boot({ ...countedBoot(image), kernel: parseKernel(process.env["CAMSTATE_KERNEL"] ?? "6.12") });
  const spent = async () => {
    await untilHolds(lab, lab.camera(1), DESK);
    const failed = await atRest(lab);
    if (failed.length > 0) throw new Error(`${failed.join(", ")} failed`);
    return cpuSeconds(lab);
  };
  try {
    const first = await spent();
    const processes = await nodeProcesses(lab);
    // The guest's disk does not outlast a reboot, so the webcam is set back and the units are started by hand.
    const { node, metadataNode } = lab.camera(1);
    const { brightness } = cameras.webcam.controls;
    await lab.output(
      `v4l2-ctl -d ${node} -c brightness=${brightness.default},white_balance_automatic=1
      systemctl start $(ls /sys/class/video4linux | grep -vx $(basename ${metadataNode}) | sed 's/.*/camstate@&.service/')`,
      PATIENT,
    );
    return { processes, first, later: (await spent()) - first };
  } finally {
    await lab.down();
  }
}
