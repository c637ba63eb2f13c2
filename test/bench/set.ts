// USB transfers of get and set beside v4l2-ctl, each on a freshly plugged camera.
import type { Product } from "../kernel/product.ts";
import { cameras, type Lab } from "../kernel/rig/index.ts";

const REQUESTS = [
  { what: "set one control", ours: "set brightness=140", theirs: "-c brightness=140" },
  { what: "get one control", ours: "get brightness", theirs: "-C brightness" },
  {
    what: "set a format, a size and a rate",
    ours: "set pixel_format=MJPG size=1280x720 fps=60",
    theirs: "-v pixelformat=MJPG,width=1280,height=720 -p 60",
  },
];

export async function setRows(lab: Lab, product: Product) {
  const measure = async (command: string) => {
    const camera = await product.only(cameras.brio);
    await lab.output(`${command} -d ${camera.node}`);
    const { transfers, values } = camera;
    return { transfers, result: JSON.stringify(values) + (await lab.output(`v4l2-ctl -d ${camera.node} -V -P`)) };
  };
  const rows = [];
  for (const request of REQUESTS) {
    const [ours, theirs] = [await measure(`camstate ${request.ours}`), await measure(`v4l2-ctl ${request.theirs}`)];
    if (ours.result !== theirs.result) throw new Error(`${request.what}: the two left the camera in different states`);
    rows.push({
      what: `USB transfers to ${request.what} on a freshly plugged BRIO`,
      measured: `${ours.transfers} (v4l2-ctl ${theirs.transfers})`,
      target: "at most half of v4l2-ctl",
      met: ours.transfers <= theirs.transfers / 2,
    });
  }
  return rows;
}
