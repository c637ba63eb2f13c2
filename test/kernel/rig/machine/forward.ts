// The host's side of a forwarded port. guest/relay.sh is the other.
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";

const RELAY_PORT = 7;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A sealed network, which carries this port to the relay and nothing else. */
export function forwardingArguments(port: number): string[] {
  const network = `user,id=net,restrict=on,ipv6=off,hostfwd=tcp:127.0.0.1:${port}-:${RELAY_PORT}`;
  return ["-netdev", network, "-device", "virtio-net-pci,netdev=net,romfile="];
}
