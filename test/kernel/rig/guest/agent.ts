import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import type { Qemu } from "../machine/qemu.ts";
import { DEFAULT_TIMEOUT_MS, within } from "../wait.ts";

interface Ticket {
  id: number;
  answer: Promise<number>;
}

/** The host's side of agent.sh. Requests overlap freely, and all fail once the machine is gone. */
export class Agent {
  /** The host's path of the folder that the guest sees as GUEST_EXCHANGE. */
  readonly exchange: string;
  /** Resolves when the guest has booted. */
  readonly ready: Promise<unknown>;
  readonly #qemu: Qemu;
  readonly #socket: Socket;
  readonly #waiting = new Map<number, { resolve(value: number): void; reject(error: Error): void }>();
  #nextId = 0;
  #gone: Error | undefined;

  constructor(qemu: Qemu, socket: Socket, exchange: string) {
    this.exchange = exchange;
    this.#qemu = qemu;
    this.#socket = socket;
    // The agent answers ticket 0 unasked.
    this.ready = this.ticket().answer;

    createInterface(socket)
      .on("line", (line) => this.#receive(line))
      // The socket only breaks when QEMU ends, which is reported with the console log.
      .on("error", () => {});
    socket.on("error", () => {});
    void qemu.ended.then(() => {
      this.#gone = this.failure("The guest has stopped");
      for (const { reject } of this.#waiting.values()) reject(this.#gone);
    });
  }

  /** A number that is unique in this lab, to name files by. */
  uniqueId(): number {
    return this.#nextId++;
  }

  ticket(): Ticket {
    const id = this.uniqueId();
    const answer = new Promise<number>((resolve, reject) => {
      if (this.#gone) reject(this.#gone);
      else this.#waiting.set(id, { resolve, reject });
    });
    // Nobody awaits the status of a command that is left running until the lab goes down.
    answer.catch(() => {});
    return { id, answer };
  }

  request(words: (string | number)[], ticket = this.ticket()): Promise<number> {
    this.#socket.write(`${ticket.id} ${words.join(" ")}\n`);
    return within(DEFAULT_TIMEOUT_MS, ticket.answer, () =>
      this.failure(`The guest did not answer "${words.join(" ")}"`),
    );
  }

  failure(message: string): Error {
    return this.#qemu.failure(message);
  }

  #receive(line: string): void {
    const [id = NaN, value = NaN] = line.split(" ").map(Number);
    this.#waiting.get(id)?.resolve(value);
    this.#waiting.delete(id);
  }
}
