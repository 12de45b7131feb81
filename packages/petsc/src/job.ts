import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { homedir } from "node:os";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { IcholError } from "@ichol/core";
import { marker, type Message } from "./driver.js";
import { howToInstall } from "./installation.js";

/** How long a launcher gets to end its ranks, before it is asked again or killed. */
const graceMs = 10_000;

/** Open MPI refuses root, as in most containers, and more ranks than it counts cores. */
const environment = {
  OMPI_ALLOW_RUN_AS_ROOT: "1",
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  PRTE_MCA_rmaps_default_mapping_policy: ":oversubscribe",
};

/** The launcher's process, and the lines that pass to and from the driver. */
export class Job {
  private readonly program: string;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  /** Says how the process ended. */
  private readonly ended: Promise<string | Error>;
  private readonly onOutput?: (line: string) => void;
  private errors = "";
  private isEnding = false;

  constructor([program, ...words]: readonly string[], onOutput?: (line: string) => void) {
    this.program = program;
    this.onOutput = onOutput;
    // Open MPI 5 does not start without HOME, which a service or a batch job may lack.
    const env = { ...environment, ...process.env, HOME: homedir() };
    // In a process group of its own, the launcher gets one signal from `terminate`, and no second from the terminal.
    const child = (this.child = spawn(program, words, { detached: true, env }));
    this.ended = new Promise((resolve) => {
      child.on("error", resolve);
      child.on("close", (code, signal) => resolve(signal ? `was ended by ${signal}` : `exited with status ${code}`));
    });
    child.stdin.on("error", () => undefined); // `receive` reports a launcher that has gone.
    child.stderr.setEncoding("utf8").on("data", (text: string) => (this.errors = (this.errors + text).slice(-2e4)));
    this.lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  }

  send(command: "solve" | "stop"): void {
    this.child.stdin.write(`${command}\n`);
  }

  /** The driver's next message. Its failure, or its end, is an error. */
  async receive(): Promise<Exclude<Message, { kind: "error" }>> {
    const message = await this.nextMessage();
    if (!message) throw this.failure(await this.ended);
    if (message.kind !== "error") return message;
    throw new IcholError("unsupported", `PETSc failed: ${message.text.replace(/\.$/, "")}.`);
  }

  /** Lets the ranks end in order, which is when PETSc prints what `-log_view` asks for. */
  async finish(): Promise<void> {
    this.send("stop");
    await Promise.race([this.nextMessage().then(() => this.ended), sleep(graceMs, undefined, { ref: false })]);
  }

  /** Asks the launcher to end its ranks, once: Open MPI leaves them behind when it is hurried. */
  terminate(): void {
    if (!this.isEnding) this.signal("SIGTERM");
    this.isEnding = true;
  }

  /** Resolves when no process is left. */
  async close(): Promise<void> {
    this.terminate();
    await Promise.race([this.ended, sleep(graceMs, undefined, { ref: false })]);
    this.signal("SIGKILL");
    for (const stream of [this.child.stdin, this.child.stdout, this.child.stderr]) stream.destroy();
  }

  /** Signals the whole group, since the launcher may be a script around the real one. */
  private signal(name: NodeJS.Signals): void {
    try {
      if (this.child.pid) process.kill(-this.child.pid, name);
    } catch {
      this.child.kill(name); // The group is empty, or the system has no groups.
    }
  }

  private async nextMessage(): Promise<Message | undefined> {
    for (let line; !(line = await this.lines.next()).done;) {
      const at = line.value.indexOf(marker); // A launcher may put the rank before it.
      if (at >= 0) return JSON.parse(line.value.slice(at + marker.length)) as Message;
      this.onOutput?.(line.value);
    }
    return undefined;
  }

  private failure(ending: string | Error): IcholError {
    if (ending instanceof Error) {
      const message = `The launcher ${this.program} could not be started (${ending.message}). ${howToInstall}. Or name another with "launcher".`;
      return new IcholError("unsupported", message, { argument: "launcher" }, { cause: ending });
    }
    const lines = this.errors.split("\n").filter((line) => /\w/.test(line));
    const said = lines.length > 0 ? ` It said: ${lines.slice(-4).join(" ").replace(/\s+/g, " ").trim()}` : "";
    const isKilled = /SIGKILL|status 137|signal:? 9|Killed/.test(ending + said);
    const hint = isKilled ? " A rank was killed, as happens when memory runs out." : "";
    const message = `PETSc stopped before it had solved: ${this.program} ${ending}.${hint}${said}`;
    return new IcholError("io-failure", message, {}, { cause: this.errors });
  }
}
