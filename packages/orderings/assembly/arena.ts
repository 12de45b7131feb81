import { Ints } from "@ichol/wasm/assembly";

/** Scratch memory that is handed out from the front of a block. Setting `top` back frees what was taken since. */
@unmanaged
export class Arena {
  top: usize;
  end: usize;

  /** An arena in a block, which also holds this record. */
  @inline static at(block: usize, bytes: usize): Arena {
    const arena = changetype<Arena>(block);
    arena.top = block + offsetof<Arena>();
    arena.end = block + bytes;
    return arena;
  }
  @inline get room(): usize {
    return this.end - this.top;
  }
  /** Bytes in a multiple of 8. */
  @inline take(bytes: usize): usize {
    const block = this.top;
    this.top = block + ((bytes + 7) & ~7);
    return block;
  }
  @inline ints(length: i32): Ints {
    return changetype<Ints>(this.take((length as usize) << 2));
  }
  /** A record with arbitrary fields. */
  @inline record<Record>(): Record {
    return changetype<Record>(this.take(offsetof<Record>()));
  }
}
