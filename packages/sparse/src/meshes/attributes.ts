import { IcholError } from "@ichol/core";
import { invalidArgument, isArrayLike, readArray, readVector } from "@ichol/core/internal";

/** A `BufferAttribute` of three.js, or an interleaved one. Its methods undo the stride and any packing of the numbers. */
export interface Attribute {
  readonly count: number;
  readonly itemSize: number;
  getX(index: number): number;
  getY(index: number): number;
  getZ(index: number): number;
  getW(index: number): number;
  setX(index: number, value: number): unknown;
  setY(index: number, value: number): unknown;
  setZ(index: number, value: number): unknown;
  setW(index: number, value: number): unknown;
  needsUpdate?: boolean;
}

/** What a result may be written into. */
export type Destination = Float64Array | Float32Array | number[] | Attribute;

const getters = ["getX", "getY", "getZ", "getW"] as const;
const setters = ["setX", "setY", "setZ", "setW"] as const;

export function isAttribute(value: unknown): value is Attribute {
  return typeof (value as Partial<Attribute> | undefined)?.getX === "function";
}

/** Checks that an attribute has items of the given size, which its methods reach only up to 4. */
function requireItemSize({ itemSize }: Attribute, name: string, expected = itemSize): void {
  if (itemSize === expected && itemSize <= getters.length) return;
  const message = `"${name}" must have items of ${expected <= getters.length ? expected : "at most 4"} numbers, but its itemSize is ${itemSize}.`;
  throw new IcholError("dimension-mismatch", message, { argument: name });
}

/** The numbers of an attribute, item after item. Anything else is returned as it is. */
export function numbersOf<Other>(value: Other | Attribute, name: string, itemSize?: number): Other | Float64Array {
  if (!isAttribute(value)) return value;
  requireItemSize(value, name, itemSize);
  const numbers = new Float64Array(value.count * value.itemSize);
  getters.slice(0, value.itemSize).forEach((get, component) => {
    for (let i = 0; i < value.count; i++) numbers[i * value.itemSize + component] = value[get](i);
  });
  return numbers;
}

/** Checks an array or an attribute with the same number of finite components for each of `count` items. */
export function readItems(value: unknown, name: string, count: number): { numbers: Float64Array; components: number } {
  const numbers = readVector(numbersOf(value, name), name);
  const components = isAttribute(value) ? value.itemSize : numbers.length / count || 1;
  if (Number.isInteger(components) && components * count === numbers.length) return { numbers, components };
  const given = isAttribute(value) ? `${value.count} items` : `length ${numbers.length}`;
  const message = `"${name}" must hold as many numbers for each of ${count} items, but it has ${given}.`;
  throw new IcholError("dimension-mismatch", message, { argument: name });
}

/** Refuses an attribute of integers, which would truncate a result, or wrap it around if it is normalized. */
function requireFractions(attribute: Attribute, name: string): void {
  const { array, isFloat16BufferAttribute } = attribute as { array?: unknown; isFloat16BufferAttribute?: boolean };
  const type = String(Object(array)[Symbol.toStringTag]);
  if (isFloat16BufferAttribute || !/int/i.test(type)) return;
  const message = `"${name}" must be an attribute of floats, such as a Float32Array, but its ${type} would truncate the result.`;
  throw new IcholError("invalid-argument", message, { argument: name });
}

/** Checks that the argument `name` can take `count` items of so many components. */
export function readDestination(value: unknown, name: string, count: number, components: number): Destination {
  if (isAttribute(value)) {
    requireItemSize(value, name, components);
    requireFractions(value, name);
    if (value.count === count) return value;
    const message = `"${name}" must have ${count} items, but it has ${value.count}.`;
    throw new IcholError("dimension-mismatch", message, { argument: name });
  }
  const holdsFractions = Array.isArray(value) || /^Float/.test(String(Object(value)[Symbol.toStringTag]));
  if (!isArrayLike(value) || !holdsFractions) {
    throw invalidArgument(name, "a Float64Array, a Float32Array, an array or an attribute of three.js", value);
  }
  return readArray(value, name, count * components) as Destination;
}

/** Writes numbers, item after item. An attribute is marked to be sent to the graphics card again. */
export function writeNumbers(destination: Destination, numbers: Float64Array): void {
  if (isAttribute(destination)) {
    const { count, itemSize } = destination;
    setters.slice(0, itemSize).forEach((set, component) => {
      for (let i = 0; i < count; i++) destination[set](i, numbers[i * itemSize + component]);
    });
    destination.needsUpdate = true;
  } else if (Array.isArray(destination)) numbers.forEach((value, k) => (destination[k] = value));
  else destination.set(numbers);
}
