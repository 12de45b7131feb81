import type { IcholError } from "@ichol/core";
import { viewOf } from "../bytes/chunks.js";
import type { Input } from "../bytes/input.js";
import { decodeNumbers, type Numbers } from "../bytes/numbers.js";
import { invalid } from "../faults.js";
import { dataType, numberTypes, paddingAfter } from "./level5.js";

export interface Tag {
  readonly type: number;
  readonly size: number;
  /** The bytes between the end of the data and the next tag. */
  readonly padding: number;
}

export function damaged(detail: string): IcholError {
  return invalid(`the MAT-file is damaged: ${detail}.`);
}

/** The tagged elements of a Level 5 file, up to the position `end`. */
export class Elements {
  readonly input: Input;
  readonly littleEndian: boolean;
  readonly #end: number;

  constructor(input: Input, littleEndian: boolean, end = Infinity) {
    this.input = input;
    this.littleEndian = littleEndian;
    this.#end = end;
  }

  /** A small element packs its size beside its type, and its data into the tag's second half. */
  async tag(): Promise<Tag> {
    const word = await this.#word();
    const isSmall = word > 0xffff;
    const [type, size] = isSmall ? [word & 0xffff, word >>> 16] : [word, await this.#word()];
    if ((isSmall && size > 4) || this.input.position + size > this.#end) throw damaged("an element overruns its array");
    const padding = isSmall ? 4 - size : paddingAfter(size);
    return { type, size, padding: Math.min(padding, this.#end - this.input.position - size) };
  }

  /** The data of the next element, which may not exceed what the array's description allows. */
  async bytes(part: string, most: number): Promise<{ type: number; bytes: Uint8Array }> {
    const { type, size, padding } = await this.tag();
    if (size > most) throw damaged(`${size} bytes are too many for ${part}`);
    const bytes = await this.input.read(size, part);
    await this.input.skip(padding, part);
    return { type, bytes };
  }

  /** MATLAB stores numbers in the narrowest type that holds them, whatever their class. */
  async numbers(part: string, most: number): Promise<Numbers> {
    const { type, bytes } = await this.bytes(part, 8 * most);
    const numberType = numberTypes[type];
    if (!numberType) throw damaged(`${part} cannot have the data type ${type}`);
    return decodeNumbers(bytes, numberType, this.littleEndian);
  }

  /** Up to `count` logical values, as 0 and 1. MATLAB stores a byte for each, but may label them as doubles. */
  async logicals(part: string, count: number): Promise<Uint8Array> {
    const { type, bytes } = await this.bytes(part, 8 * count + 8);
    const numberType = bytes.length > Math.max(count, 1) ? numberTypes[type] : undefined;
    return Uint8Array.from(decodeNumbers(bytes, numberType ?? "u1", this.littleEndian), (value) => (value ? 1 : 0));
  }

  /** The elements of the array whose tag was just read. */
  inside({ type, size }: Tag): Elements {
    if (type !== dataType.matrix) throw damaged(`an array cannot have the data type ${type}`);
    return new Elements(this.input, this.littleEndian, this.input.position + size);
  }

  get isEmpty(): boolean {
    return this.input.position === this.#end;
  }

  skipRest(): Promise<void> {
    return this.input.skip(this.#end - this.input.position, "a variable");
  }

  async #word(): Promise<number> {
    return viewOf(await this.input.read(4, "a variable")).getUint32(0, this.littleEndian);
  }
}
