import { createMemory, growMemory } from "./memory.js";
import { instantiate, type KernelModule } from "./modules.js";

/** A byte offset into WebAssembly memory. It is never 0, which kernels may take to mean "none". */
export type Address = number;

/** Blocks start on cache lines, so that threads share none. */
const alignment = 64;

/** The kernels are compiled on the assumption that no lower address is used. */
const firstAddress = 1024;

/** At least 16 bytes follow a block's contents, so a kernel may load one SIMD vector past its end. */
function padded(bytes: number): number {
  return Math.ceil((bytes + 16) / alignment) * alignment;
}

/** One WebAssembly memory, the blocks that are allocated in it, and the kernels that are instantiated on it. */
export class Heap {
  readonly shared: boolean;
  readonly memory: WebAssembly.Memory;
  /** The bytes that the memory can grow to. */
  readonly limit: number;
  /** The memory's current buffer, which is slow to ask for. */
  buffer: ArrayBuffer;
  /** Frees what can be brought back later. It is called when the address space runs out. */
  reclaim?: () => void;

  private readonly sizes = new Map<Address, number>();
  /** Free ranges below `top`, in ascending order, no two adjacent. */
  private readonly gaps: { start: number; end: number }[] = [];
  private top = firstAddress;
  private readonly instances = new Map<KernelModule<unknown>, unknown>();

  constructor(shared: boolean) {
    this.shared = shared;
    ({ memory: this.memory, limit: this.limit } = createMemory(shared));
    this.buffer = this.memory.buffer;
  }

  allocate(bytes: number): Address {
    const size = padded(bytes);
    if (this.top + size > this.limit) this.reclaim?.();
    const address = this.takeGap(size) ?? this.takeTop(size);
    this.sizes.set(address, bytes);
    return address;
  }

  /** The bytes that a block was allocated with. */
  sizeOf(address: Address): number {
    const bytes = this.sizes.get(address);
    if (bytes === undefined) throw new Error(`No block starts at address ${address}.`);
    return bytes;
  }

  free(address: Address): void {
    this.giveBack(address, address + padded(this.sizeOf(address)));
    this.sizes.delete(address);
  }

  /** Gives back the end of a block. */
  shrink(address: Address, bytes: number): void {
    this.giveBack(address + padded(bytes), address + padded(this.sizeOf(address)));
    this.sizes.set(address, bytes);
  }

  load<Exports>(module: KernelModule<Exports>): Exports {
    if (!this.instances.has(module)) this.instances.set(module, instantiate(module, this.memory, this.shared));
    return this.instances.get(module) as Exports;
  }

  private takeGap(size: number): Address | undefined {
    const index = this.gaps.findIndex(({ start, end }) => end - start >= size);
    if (index < 0) return undefined;
    const gap = this.gaps[index];
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(index, 1);
    return gap.start - size;
  }

  private takeTop(size: number): Address {
    if (this.top + size > this.buffer.byteLength) {
      growMemory(this, this.top + size);
      this.buffer = this.memory.buffer;
    }
    this.top += size;
    return this.top - size;
  }

  private giveBack(start: number, end: number): void {
    if (start === end) return;
    const { gaps } = this;
    let index = gaps.length;
    while (index > 0 && gaps[index - 1].start > start) index--;
    if (index < gaps.length && gaps[index].start === end) end = gaps.splice(index, 1)[0].end;
    if (index > 0 && gaps[index - 1].end === start) start = gaps.splice(--index, 1)[0].start;
    if (end === this.top) this.top = start;
    else gaps.splice(index, 0, { start, end });
  }
}
