import type { Address, Heap } from "./heap.js";

/** Idle stores stay in a heap while there are this few, or while they are this small and not too many. */
const alwaysResident = 3;
const residentBytes = 32 * 2 ** 20;
const mostResident = 64;

/** The stores in each heap, the least recently used first. */
const residents = new WeakMap<Heap, Set<Store<string>>>();

/**
 * Blocks that outlive the call that made them, such as a factor's. They must not be written to again.
 *
 * JavaScript does not say in time when an object is dropped, so a heap holds only its most recently used stores. The
 * others move to ordinary arrays, which the garbage collector owns, and move back when they are opened.
 */
export class Store<Name extends string> {
  readonly bytes: number;
  private place?: { readonly heap: Heap; readonly addresses: Record<Name, Address> };
  private copies?: Record<Name, Uint8Array>;
  private users = 0;
  private isShared = false;

  constructor(heap: Heap, addresses: Record<Name, Address>) {
    this.bytes = Object.values<Address>(addresses).reduce((sum, address) => sum + heap.sizeOf(address), 0);
    this.settle(heap, addresses);
  }

  /** Brings the blocks into `heap` and holds them there until the returned `close` is called. */
  open(heap: Heap): { addresses: Record<Name, Address>; close: () => void } {
    if (this.place && this.place.heap !== heap) {
      if (this.users > 0) return this.lend(heap);
      this.evict();
    }
    const addresses = this.place?.addresses ?? this.copyInto(heap);
    this.users++;
    this.settle(heap, addresses);
    return { addresses, close: () => void this.users-- };
  }

  /** Returns the store for a second owner. From now on only the garbage collector frees it. */
  share(): this {
    this.isShared = true;
    return this;
  }

  /** Frees the blocks at once, for an owner that knows that they will never be opened again. */
  release(): void {
    if (this.isShared) return;
    this.leave();
    this.copies = undefined;
  }

  /** A temporary copy, for a call that runs inside another which has the store open in the other heap. */
  private lend(heap: Heap): { addresses: Record<Name, Address>; close: () => void } {
    const addresses = this.copyInto(heap);
    return { addresses, close: () => Object.values<Address>(addresses).forEach((address) => heap.free(address)) };
  }

  private contents(): Record<Name, Uint8Array> {
    if (this.copies) return this.copies;
    if (!this.place) throw new Error("A store was opened after its release.");
    const { heap, addresses } = this.place;
    return mapValues(addresses, (address) => new Uint8Array(heap.buffer, address, heap.sizeOf(address)).slice());
  }

  private copyInto(heap: Heap): Record<Name, Address> {
    return mapValues(this.contents(), (bytes) => {
      const address = heap.allocate(bytes.length);
      new Uint8Array(heap.buffer, address).set(bytes);
      return address;
    });
  }

  private settle(heap: Heap, addresses: Record<Name, Address>): void {
    const stores = residents.get(heap) ?? Store.adopt(heap);
    const arrived = !stores.delete(this);
    stores.add(this);
    this.place = { heap, addresses };
    if (!arrived) return;
    let bytes = 0;
    for (const store of stores) bytes += store.bytes;
    for (const store of stores) {
      if (stores.size <= alwaysResident || (stores.size <= mostResident && bytes <= residentBytes)) break;
      if (store !== this && store.evict()) bytes -= store.bytes;
    }
  }

  private static adopt(heap: Heap): Set<Store<string>> {
    const stores = new Set<Store<string>>();
    residents.set(heap, stores);
    heap.reclaim = () => stores.forEach((store) => store.evict());
    return stores;
  }

  private evict(): boolean {
    if (this.users > 0) return false;
    this.copies = this.contents();
    this.leave();
    return true;
  }

  private leave(): void {
    if (!this.place) return;
    const { heap, addresses } = this.place;
    for (const address of Object.values<Address>(addresses)) heap.free(address);
    residents.get(heap)?.delete(this);
    this.place = undefined;
  }
}

function mapValues<Name extends string, From, To>(
  record: Record<Name, From>,
  map: (value: From) => To,
): Record<Name, To> {
  const mapped = {} as Record<Name, To>;
  for (const name in record) mapped[name] = map(record[name]);
  return mapped;
}
