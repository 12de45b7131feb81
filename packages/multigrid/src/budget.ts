import { IcholError } from "@ichol/core";
import { beyondMaxMemory } from "@ichol/core/internal";
import { memoryLimit, requireMemory } from "@ichol/wasm/internal";

/** The memory that the set-up has in use. Each step says what it will need before it allocates that. */
export class Budget {
  private used = 0;
  private owned: (() => void)[] = [];

  constructor(private readonly limit: number) {}

  allows(more: number): boolean {
    return this.used + more <= Math.min(this.limit, memoryLimit);
  }

  /** Throws unless so many more bytes fit. */
  require(more: number): void {
    const bytes = this.used + more;
    requireMemory(bytes, "Multigrid");
    if (bytes <= this.limit) return;
    const whole = 2 * bytes; // The steps that are still to come get as much again.
    const message = `Multigrid needs about ${beyondMaxMemory(whole, this.limit)}.`;
    throw new IcholError("limit-exceeded", message, { argument: "maxMemory", bytes: whole });
  }

  /** As `require`, for bytes that stay in use. */
  take(bytes: number): void {
    this.require(bytes);
    this.used += bytes;
  }

  /** Says how to free something that outlives the workspace, in case the set-up fails. */
  own(free: () => void): void {
    this.owned.push(free);
  }

  /** Says that the set-up has succeeded. */
  keep(): void {
    this.owned = [];
  }

  freeUnlessKept(): void {
    for (const free of this.owned) free();
  }
}
