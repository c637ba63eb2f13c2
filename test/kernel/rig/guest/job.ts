import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_TIMEOUT_MS, poll, within, type WaitOptions } from "../wait.ts";
import type { Agent } from "./agent.ts";

export interface Result {
  /** As the shell reports it: 128 plus the signal's number when a signal ended the command. */
  status: number;
  stdout: string;
  stderr: string;
}

type Stream = "stdout" | "stderr";

/** A bash command running in the guest, in a process group of its own. */
export class Job {
  /** The guest's process ID. bash replaces itself with a simple command, so this is then that command's. */
  readonly pid: number;
  readonly #agent: Agent;
  readonly #command: string;
  readonly #files: string;
  readonly #status: Promise<number>;
  readonly #linesSeen: Record<Stream, number> = { stdout: 0, stderr: 0 };
  #running = true;

  static async start(agent: Agent, command: string): Promise<Job> {
    const started = agent.ticket();
    const exited = agent.ticket();
    const files = join(agent.exchange, String(started.id));
    writeFileSync(`${files}.sh`, command);
    writeFileSync(`${files}.out`, "");
    writeFileSync(`${files}.err`, "");
    const pid = await agent.request(["run", exited.id], started);
    return new Job(agent, command, files, pid, exited.answer);
  }

  private constructor(agent: Agent, command: string, files: string, pid: number, status: Promise<number>) {
    this.pid = pid;
    this.#agent = agent;
    this.#command = command;
    this.#files = files;
    this.#status = status;
    const stopped = () => (this.#running = false);
    status.then(stopped, stopped);
  }

  get running(): boolean {
    return this.#running;
  }

  /** The output so far. */
  get stdout(): string {
    return readFileSync(`${this.#files}.out`, "utf8");
  }

  get stderr(): string {
    return readFileSync(`${this.#files}.err`, "utf8");
  }

  /** The next whole line that fits, after the one that the last call returned. Fails if the command ends first. */
  line(pattern: RegExp, { stream = "stdout", ...options }: WaitOptions & { stream?: Stream } = {}): Promise<string> {
    const next = () => {
      const lines = this[stream].split("\n").slice(0, -1);
      const index = lines.findIndex((line, at) => at >= this.#linesSeen[stream] && line.search(pattern) >= 0);
      if (index >= 0) this.#linesSeen[stream] = index + 1;
      return lines[index];
    };
    return this.until(`a line like ${pattern} on ${stream}`, next, options);
  }

  /** The first defined result of `probe`, which looks for something that this command should bring about. */
  until<T>(what: string, probe: () => T | undefined, { timeoutMs = DEFAULT_TIMEOUT_MS }: WaitOptions = {}): Promise<T> {
    const check = () => {
      const result = probe();
      if (result === undefined && !this.#running) throw this.#failure(`Ended without ${what}`);
      return result;
    };
    return poll(timeoutMs, check, () => this.#failure(`Waited ${timeoutMs} ms for ${what}`));
  }

  /** Signals the whole process group, as a terminal does. Resolves once the signal is sent. */
  async signal(signal: NodeJS.Signals): Promise<void> {
    const status = await this.#agent.request(["signal", signal, this.pid]);
    if (status !== 0) throw this.#failure(`Ended before ${signal} could be sent`);
  }

  /** Waits for the end. A command that outstays the timeout is killed, and the wait fails. */
  async wait({ timeoutMs = DEFAULT_TIMEOUT_MS }: WaitOptions = {}): Promise<Result> {
    const status = await within(timeoutMs, this.#status, () => {
      this.signal("SIGKILL").catch(() => {});
      return this.#failure(`Still running after ${timeoutMs} ms`);
    });
    return { status, stdout: this.stdout, stderr: this.stderr };
  }

  #failure(problem: string): Error {
    return this.#agent.failure(
      `${problem}: ${this.#command}\n--- stdout ---\n${this.stdout}\n--- stderr ---\n${this.stderr}`,
    );
  }
}
