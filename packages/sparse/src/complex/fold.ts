import { type ComplexMatrix, IcholError } from "@ichol/core";
import { invalidArgument } from "@ichol/core/internal";
import { type Address, inSlices, type Workspace } from "@ichol/wasm/internal";
import { complexKernels, foldedLayout, partLayout } from "../generated/complex.js";
import { type LoadedGeneral, loadGeneral, transposeLoaded } from "../loaded-general.js";
import { roundingOf } from "../symmetry/rounding.js";

export type ComplexSymmetry = "hermitian" | "symmetric";

/** The lower triangle of a complex matrix in WebAssembly memory, as `Folded` in the kernel describes it. */
export type ComplexTriangle = Readonly<Record<keyof typeof foldedLayout.fields | "entries" | "record", number>>;

function loadParts(workspace: Workspace, A: ComplexMatrix): LoadedGeneral[] {
  if (!A?.real || !A.imaginary) throw invalidArgument("A", "a complex matrix, with the parts real and imaginary", A);
  const parts = [loadGeneral(workspace, A.real, "A.real"), loadGeneral(workspace, A.imaginary, "A.imaginary")];
  const [realShape, imaginaryShape] = parts.map(({ rows, columns }) => `${rows} × ${columns}`);
  if (realShape !== imaginaryShape) {
    const message = `"A.real" is ${realShape}, but "A.imaginary" is ${imaginaryShape}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "A" });
  }
  if (parts[0].rows === parts[0].columns) return parts;
  throw new IcholError("not-square", `The matrix must be square, but it is ${realShape}.`);
}

function lowerTriangle(workspace: Workspace, parts: readonly LoadedGeneral[]): ComplexTriangle {
  const [n, most] = [parts[0].rows, parts[0].rows + parts[0].entries + parts[1].entries];
  const cursor = (part: LoadedGeneral): Address => workspace.record(partLayout, { ...part, next: 0 });
  const [first, second] = parts.map((part) => [cursor(part), cursor(transposeLoaded(workspace, part))] as const);
  const [real, imaginary, realAbove, imaginaryAbove] = Array.from({ length: 4 }, () => workspace.doubles(most));
  const [columnStart, rowIndex] = [workspace.ints(n + 1, 0), workspace.ints(most)];
  const fields = { n, columnStart, rowIndex, real, imaginary, realAbove, imaginaryAbove };
  const record = workspace.record(foldedLayout, fields);
  inSlices(n, (from, to) => workspace.load(complexKernels).foldParts(from, to, ...first, ...second, record));
  return { ...fields, record, entries: workspace.i32(columnStart, n + 1)[n] };
}

/** The real and the imaginary parts of the diagonal. */
export function diagonalParts(workspace: Workspace, T: ComplexTriangle): Float64Array[] {
  return [T.real, T.imaginary].map((part) => {
    const [places, values] = [workspace.i32(T.columnStart, T.n), workspace.f64(part, T.entries)];
    return new Float64Array(T.n).map((_, j) => values[places[j]]);
  });
}

/** In words, how entry k differs from its mirror image. */
function describeFault(workspace: Workspace, T: ComplexTriangle, k: number): string {
  const format = (real: Address, imaginary: Address): string => {
    const [a, b] = [real, imaginary].map((part) => workspace.f64(part, T.entries)[k]);
    return `${a} ${b < 0 ? "−" : "+"} ${Math.abs(b)}i`;
  };
  const i = workspace.i32(T.rowIndex, T.entries)[k] + 1;
  const j = workspace.i32(T.columnStart, T.n + 1).findIndex((start) => start > k);
  const below = `A[${i},${j}] = ${format(T.real, T.imaginary)}`;
  return i === j ? `${below} is not real` : `${below} but A[${j},${i}] = ${format(T.realAbove, T.imaginaryAbove)}`;
}

/** Checks a complex matrix, and finds its symmetry. One that has both, since it is real, is Hermitian. */
export function foldComplex(
  workspace: Workspace,
  A: ComplexMatrix,
): { triangle: ComplexTriangle; symmetry: ComplexSymmetry } {
  const { firstUnlike, isMirrored } = workspace.load(complexKernels);
  const parts = loadParts(workspace, A);
  const triangle = lowerTriangle(workspace, parts);
  const rounding = Math.max(...parts.map(({ values, entries }) => roundingOf(workspace.f64(values, entries))));
  const [real, imaginary] = diagonalParts(workspace, triangle);
  const roots = workspace.put(real.map((part, j) => Math.sqrt(Math.hypot(part, imaginary[j]))));
  const [notHermitian, notSymmetric] = [-1, 1].map((sign) => firstUnlike(triangle.record, sign, rounding, roots));
  if (notHermitian >= 0 && notSymmetric >= 0) {
    const evidence = [...new Set([notHermitian, notSymmetric])].map((k) => describeFault(workspace, triangle, k));
    throw new IcholError("not-symmetric", `The matrix is neither Hermitian nor symmetric: ${evidence.join(", and ")}.`);
  }
  // With a tiny imaginary part it is both to rounding. That part is then a damping or a phase, as its mirror image shows.
  const isSymmetric = notHermitian >= 0 || (notSymmetric < 0 && isMirrored(triangle.record));
  return { triangle, symmetry: isSymmetric ? "symmetric" : "hermitian" };
}
