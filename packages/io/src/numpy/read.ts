import { IcholError } from "@ichol/core";
import { eliminateReplacedRows } from "@ichol/sparse/internal";
import type { Member } from "../archive/members.js";
import { latin1 } from "../bytes/chunks.js";
import { type Input, withInput } from "../bytes/input.js";
import { invalid, locate } from "../faults.js";
import { toColumns } from "../matrix/columns.js";
import type { Contents, Parts, Request } from "../matrix/contents.js";
import { foldAsRead } from "../matrix/symmetric.js";
import { chooseVariable, type Variable } from "../matrix/variables.js";
import { denseParts, numbersOf, type NumpyArray, readNumpyArray, readNumpyHeader, shapeOf } from "./array.js";
import { sparseParts } from "./sparse.js";

export async function readNpy(input: Input, request: Request): Promise<Contents> {
  return { format: "npy", ...denseParts(await readNumpyArray(input), request) };
}

/** The arrays that make up a sparse matrix. Any others are variables beside it. */
const sparseNames = ["format", "shape", "data", "row", "col", "coords", "indices", "indptr", "offsets", "_is_array"];

function readMember<T>({ path, chunks }: Member, read: (input: Input) => Promise<T>): Promise<T> {
  return locate(path, () => withInput(chunks, read));
}

/** Pointers and indices that `numpy.savez` wrote may be by rows or by columns, which only symmetry makes the same. */
function unlabelledParts(arrays: ReadonlyMap<string, NumpyArray>, request: Request): Parts {
  const parts = sparseParts("csr", arrays, request);
  try {
    for (const entries of [parts.entries, parts.imaginary]) if (entries) foldAsRead(toColumns(entries));
  } catch (error) {
    if (!(error instanceof IcholError)) throw error;
    const doubt = "the arrays do not say if they are csr or csc";
    const A = toColumns(parts.entries);
    if (request.wanted !== "symmetric" || parts.imaginary || eliminateReplacedRows(A) || request.takesAsItStands?.(A))
      throw invalid(`${doubt}. Save the matrix with scipy.sparse.save_npz.`);
  }
  return parts;
}

/** The matrix of `save_npz`, which states its format in bytes or in UTF-32, or of `savez` with the same arrays. */
async function sparseMatrix(members: ReadonlyMap<string, Member>): Promise<Variable | undefined> {
  const shape = members.get("shape");
  const isCoordinates = members.has("coords") || (members.has("row") && members.has("col"));
  if (!shape || !members.has("data") || !(members.has("format") || isCoordinates || members.has("indptr")))
    return undefined;
  const load = async (request: Request): Promise<Parts> => {
    const arrays = new Map<string, NumpyArray>();
    for (const [name, member] of members)
      if (sparseNames.includes(name)) arrays.set(name, await readMember(member, readNumpyArray));
    const stated = arrays.get("format");
    if (stated) return sparseParts(latin1(stated.bytes.subarray(0, 64)).replaceAll("\0", ""), arrays, request);
    return isCoordinates ? sparseParts("coo", arrays, request) : unlabelledParts(arrays, request);
  };
  const [rows, columns = 1] = numbersOf(await readMember(shape, readNumpyArray));
  return { name: "A", rows, columns, isSparse: true, load };
}

export async function readNpz(files: readonly Member[], request: Request): Promise<Contents> {
  const members = new Map(files.map((member) => [member.path.slice(0, -".npy".length), member]));
  const sparse = await sparseMatrix(members);
  const dense: Variable[] = [];
  for (const [name, member] of members) {
    if (sparse && sparseNames.includes(name)) continue;
    const load = async (asked: Request): Promise<Parts> => denseParts(await readMember(member, readNumpyArray), asked);
    dense.push({ name, ...shapeOf(await readMember(member, readNumpyHeader)), isSparse: false, load });
  }
  if (sparse && dense.length === 0) return { format: "npz", ...(await sparse.load(request)) };
  return chooseVariable(sparse ? [sparse, ...dense] : dense, request, "npz");
}
