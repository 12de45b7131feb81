import { IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { isArrayLike } from "@ichol/core/internal";
import { isOperator } from "@ichol/krylov/internal";
import { isAttribute, isGeneral, numbersOf, readMatrix, readSquare } from "@ichol/sparse/internal";

/** A plain array of more numbers than this is sent as a Float64Array, which moves to a worker at no cost. */
const shortArray = 64;

function cannotCross(argument: string): IcholError {
  const fault = `"${argument}" is or holds code, which cannot cross to a worker`;
  const remedy = "Give a matrix as data and a built-in method by its name, or call solve in a worker of your own.";
  return new IcholError("unsupported", `${fault}. ${remedy}`, { argument });
}

function isRecord(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Copies of the caller's data, whose buffers can be handed to a worker while the caller goes on using its own. */
export class Snapshot {
  readonly buffers: ArrayBuffer[] = [];

  /** A copy of the argument `name`, at any depth. */
  of<Value>(value: Value, name: string): Value {
    return this.copy(value, name) as Value;
  }

  /** A copy of the argument `A`, without the further fields that a builder or a reader may have given it. */
  ofMatrix(A: SymmetricMatrix | SparseMatrix): SymmetricMatrix | SparseMatrix {
    if (isOperator(A as SymmetricMatrix)) throw cannotCross("A");
    if (isGeneral(A)) {
      const { rows, columns, columnStart, rowIndex, values } = readSquare(A);
      return this.of({ rows, columns, columnStart, rowIndex, values }, "A");
    }
    const { n, columnStart, rowIndex, values } = readMatrix(A);
    return this.of({ n, columnStart, rowIndex, values }, "A");
  }

  /** A copy of a record whose fields are arguments, each under its own name. */
  ofFields<Fields extends object>(fields: Fields): Fields {
    return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, this.copy(value, name)])) as Fields;
  }

  private copy(value: unknown, name: string): unknown {
    if (typeof value === "function") throw cannotCross(name);
    if (typeof value !== "object" || value === null) return value;
    if (isAttribute(value)) return this.own(numbersOf(value, name) as Float64Array);
    if (isArrayLike(value)) return this.copyArray(value, name);
    if (!isRecord(value)) throw cannotCross(name);
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, this.copy(field, name)]));
  }

  private copyArray(array: ArrayLike<unknown>, name: string): unknown {
    // Not the array's own `slice`, which for Node's Buffer makes no copy.
    if (ArrayBuffer.isView(array)) return this.own(Float64Array.prototype.slice.call(array));
    let numbers = 0;
    while (typeof array[numbers] === "number") numbers++;
    if (numbers === array.length && numbers > shortArray) return this.own(new Float64Array(array as ArrayLike<number>));
    return Array.from(array, (item) => this.copy(item, name));
  }

  private own(array: ArrayBufferView): ArrayBufferView {
    this.buffers.push(array.buffer as ArrayBuffer);
    return array;
  }
}
