import type { Address, Heap } from "./heap.js";
import { whyNotShared } from "./heaps.js";
import type { KernelModule } from "./modules.js";
import { readFields, type RecordLayout, type RecordValues, writeFields } from "./records.js";
import { Store } from "./store.js";
import { Team } from "./team.js";

type NumberArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

/** Handing a thread fewer numbers than this costs more than it saves. */
const leastShare = 8192;

/** The arguments of a kernel that follow `part` and `parts`. */
type JobArguments<Kernel> = Kernel extends (part: number, parts: number, ...args: infer Rest) => void ? Rest : never;

/**
 * WebAssembly memory for the length of one call. What is allocated here is freed when the call ends, unless it is kept.
 *
 * Any allocation, here or in a callback, may grow the memory and detach its views. So hold addresses, take a view when
 * it is needed, and let none reach a caller.
 */
export class Workspace {
  readonly heap: Heap;
  /** The threads to divide work for. It does not depend on the machine or on timing, so that results do not. */
  readonly threads: number;
  /** The most threads that a job has been offered to so far, here or in a workspace inside. */
  private threadsOffered = 1;
  private readonly wanted: number;
  private readonly parent?: Workspace;
  private readonly blocks: Address[] = [];
  private readonly cleanUps: (() => void)[] = [];
  private memos?: Map<unknown, Map<object, unknown>>;

  constructor(heap: Heap, wanted: number, parent?: Workspace) {
    this.heap = heap;
    this.wanted = wanted;
    this.parent = parent;
    // Workers start while the caller sets up.
    this.threads = wanted > 1 && heap.shared ? Team.of(heap).useThreads(wanted) : 1;
  }

  /** The most threads that could share a job so far. A result reports this. Jobs do not wait for workers to start, but this does. */
  get threadsUsed(): number {
    if (this.threadsOffered === 1) return 1;
    const { pool } = Team.of(this.heap);
    pool.waitForStart();
    return Math.min(this.threadsOffered, pool.started + 1);
  }

  /** A note for a result, if fewer threads were used than were asked for. */
  get threadNote(): string | undefined {
    const { heap, threadsUsed: used, wanted } = this;
    if (used >= wanted) return undefined;
    const reason = heap.shared
      ? (Team.of(heap).pool.shortfall(wanted) ?? "The problem has too little work to share.")
      : whyNotShared();
    return `It ran on ${used === 1 ? "one thread" : `${used} threads`} and not ${wanted}. ${reason}`;
  }

  /** A block with arbitrary contents. */
  allocate(bytes: number): Address {
    const address = this.heap.allocate(bytes);
    this.blocks.push(address);
    return address;
  }

  /** A block of doubles, with arbitrary contents unless `fill` is given. */
  doubles(length: number, fill?: number): Address {
    const address = this.allocate(8 * length);
    if (fill !== undefined) this.f64(address, length).fill(fill);
    return address;
  }

  /** A block of 32-bit integers, with arbitrary contents unless `fill` is given. */
  ints(length: number, fill?: number): Address {
    const address = this.allocate(4 * length);
    if (fill !== undefined) this.i32(address, length).fill(fill);
    return address;
  }

  /** A block that holds a copy of an array, which must not be a view of this memory. */
  put(array: NumberArray): Address {
    const address = this.allocate(array.byteLength);
    this.u8(address, array.byteLength).set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    return address;
  }

  /** A block that kernels take as an instance of a class. */
  record<Field extends string>(layout: RecordLayout<Field>, values: NoInfer<RecordValues<Field>>): Address {
    const address = this.allocate(layout.bytes);
    this.write(layout, address, values);
    return address;
  }

  /** Sets some fields of a record. */
  write<Field extends string>(
    layout: RecordLayout<Field>,
    record: Address,
    values: NoInfer<Partial<RecordValues<Field>>>,
  ): void {
    writeFields(new DataView(this.heap.buffer, record), layout, values);
  }

  /** The fields of a record, as a kernel has left them. */
  read<Field extends string>(layout: RecordLayout<Field>, record: Address): Record<Field, number> {
    return readFields(new DataView(this.heap.buffer, record), layout);
  }

  /** Changes the size of a block and keeps its contents. A block that grows moves. */
  resize(address: Address, bytes: number): Address {
    const old = this.heap.sizeOf(address);
    if (bytes <= old) {
      this.heap.shrink(address, bytes);
      return address;
    }
    const moved = this.ownerOf(address).allocate(bytes);
    this.copy(moved, address, old);
    this.free(address);
    return moved;
  }

  /** Frees blocks before the call ends. */
  free(...addresses: Address[]): void {
    for (const address of addresses) this.heap.free(this.disown(address));
  }

  copy(to: Address, from: Address, bytes: number): void {
    new Uint8Array(this.heap.buffer).copyWithin(to, from, from + bytes);
  }

  f64(address: Address, length: number): Float64Array<ArrayBuffer> {
    return new Float64Array(this.heap.buffer, address, length);
  }

  f32(address: Address, length: number): Float32Array<ArrayBuffer> {
    return new Float32Array(this.heap.buffer, address, length);
  }

  i32(address: Address, length: number): Int32Array<ArrayBuffer> {
    return new Int32Array(this.heap.buffer, address, length);
  }

  u8(address: Address, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.heap.buffer, address, length);
  }

  /** A module's functions, on this memory. */
  load<Exports>(module: KernelModule<Exports>): Exports {
    return this.heap.load(module);
  }

  /**
   * Calls `kernel(part, parts, ...args)` for each part, on any thread. Parts start in ascending order, so one may wait
   * for an earlier one. A result does not depend on timing if each part writes its own outputs and partial sums.
   */
  parallel<Exports, Name extends keyof Exports & string>(
    module: KernelModule<Exports>,
    name: Name,
    parts: number,
    ...args: JobArguments<Exports[Name]>
  ): void {
    this.sum(module, name, parts, ...args);
  }

  /** As `parallel`, for at most 256 parts that each return a number. These are added up in the order of the parts. */
  sum<Exports, Name extends keyof Exports & string>(
    module: KernelModule<Exports>,
    name: Name,
    parts: number,
    ...args: JobArguments<Exports[Name]>
  ): number {
    if (this.threads > 1 && parts > 1) {
      const team = Team.of(this.heap);
      team.useThreads(this.threads);
      const sum = team.run(module, name, parts, args as number[]);
      this.countThreads(Math.min(this.threads, parts));
      return sum;
    }
    const kernel = this.load(module)[name] as (...args: unknown[]) => number | undefined;
    let sum = 0;
    for (let part = 0; part < parts; part++) sum += kernel(part, parts, ...args) ?? 0;
    return sum;
  }

  /** The parts to cut a pass over so many numbers into: one for each thread that it can keep busy. */
  partsFor(length: number): number {
    return Math.max(1, Math.min(this.threads, Math.floor(length / leastShare)));
  }

  /** `make(this, key)`, unless this workspace or one around it has made that already. */
  memo<Key extends object, Value>(key: Key, make: (workspace: Workspace, key: Key) => Value): Value {
    const known = this.recall(key, make);
    if (known !== undefined) return known as Value;
    const value = make(this, key);
    this.memos ??= new Map();
    this.memos.set(make, (this.memos.get(make) ?? new Map<object, unknown>()).set(key, value));
    return value;
  }

  /** Moves blocks into a store that outlives the call. Their addresses hold only until then: use `open` afterwards. */
  keep<Name extends string>(addresses: Record<Name, Address>): Store<Name> {
    for (const name in addresses) this.disown(addresses[name]);
    const store = new Store(this.heap, addresses);
    this.open(store);
    return store;
  }

  /** The addresses of a store's blocks, which hold until the call ends. */
  open<Name extends string>(store: Store<Name>): Record<Name, Address> {
    const { addresses, close } = store.open(this.heap);
    this.defer(close);
    return addresses;
  }

  /** Runs `cleanUp` when the call ends. */
  defer(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  close(): void {
    for (const cleanUp of this.cleanUps.reverse()) cleanUp();
    for (const address of this.blocks.reverse()) this.heap.free(address);
  }

  private countThreads(used: number): void {
    this.threadsOffered = Math.max(this.threadsOffered, used);
    this.parent?.countThreads(used);
  }

  private recall(key: object, make: unknown): unknown {
    return this.memos?.get(make)?.get(key) ?? this.parent?.recall(key, make);
  }

  private ownerOf(address: Address): Workspace {
    if (this.blocks.includes(address)) return this;
    if (!this.parent) throw new Error(`No workspace owns address ${address}.`);
    return this.parent.ownerOf(address);
  }

  private disown(address: Address): Address {
    const { blocks } = this.ownerOf(address);
    return blocks.splice(blocks.indexOf(address), 1)[0];
  }
}
