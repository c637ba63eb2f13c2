// The host's side of a forwarded port. guest/relay.sh is the other.
import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Server, type Socket } from "node:net";

const RELAY_PORT = 7;

async function listening(server: Server, port: number): Promise<number> {
  await once(server.listen(port, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

async function freePort(): Promise<number> {
  const server = createServer();
  const port = await listening(server, 0);
  await once(server.close(), "close");
  return port;
}

/**
 * QEMU and the relay each listen with a queue of one, which resets or stalls connections that come together.
 * So clients connect here, and each goes on to QEMU once the relay has greeted the one before.
 */
export class Forwarder {
  readonly port: number;
  readonly qemuPort: number;
  readonly #server: Server;
  #turn = Promise.resolve();

  /** With 0, it picks a free port. */
  static async start(port: number): Promise<Forwarder> {
    const server = createServer({ allowHalfOpen: true, noDelay: true }).unref();
    return new Forwarder(server, await listening(server, port), await freePort());
  }

  private constructor(server: Server, port: number, qemuPort: number) {
    [this.#server, this.port, this.qemuPort] = [server, port, qemuPort];
    server.on("connection", (client) => {
      client.on("error", () => client.destroy());
      this.#turn = this.#turn.then(() => (client.destroyed ? undefined : this.#admit(client)));
    });
  }

  close(): void {
    this.#server.close();
  }

  #admit(client: Socket): Promise<void> {
    const guest = connect({ port: this.qemuPort, host: "127.0.0.1", noDelay: true });
    guest.on("error", () => client.destroy());
    guest.on("close", () => client.end());
    client.on("close", () => guest.destroy());
    return new Promise((admitted) => {
      guest.once("close", () => admitted());
      guest.once("data", (greeted) => {
        client.write(greeted.subarray(1));
        client.pipe(guest).pipe(client);
        admitted();
      });
    });
  }
}

/** A sealed network, which carries this port to the relay and nothing else. */
export function forwardingArguments(port: number): string[] {
  const network = `user,id=net,restrict=on,ipv6=off,hostfwd=tcp:127.0.0.1:${port}-:${RELAY_PORT}`;
  return ["-netdev", network, "-device", "virtio-net-pci,netdev=net,romfile="];
}
