import { existsSync } from "node:fs";

/** Debian 12's Node.js and conda-forge's newest, each with an npm beside it. */
export const NODES = ["oldest", "newest"].map((name) => {
  const bin = `/opt/camstate-nodes/${name}/bin`;
  if (!existsSync(`${bin}/node`)) throw new Error(`${bin}/node is missing. .ci/install-nodes.sh installs it.`);
  return { name, bin, node: `${bin}/node` };
});
