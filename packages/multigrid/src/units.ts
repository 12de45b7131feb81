// Aggregation needs to know the vectors that A nearly annihilates. They are constant only if all unknowns of a kind
// have one unit and one sign, so a matrix that has been scaled otherwise is scaled back first.
import { IcholError } from "@ichol/core";
import { rowName } from "@ichol/core/internal";
import type { Model } from "@ichol/model/internal";
import { bindProduct, type LoadedMatrix } from "@ichol/sparse/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import type { Budget } from "./budget.js";
import { signsKernels } from "./generated/signs.js";
import { unitsKernels } from "./generated/units.js";
import { graphOfEntries } from "./scalar.js";

/** B = sign·U·A·U, which is positive semidefinite and suits the set-up. */
export interface Scaled {
  readonly B: LoadedMatrix;
  readonly sign: number;
  /** The diagonal of U. None if B is A. */
  readonly units?: Address;
  readonly rowSums: Address;
  /** The share of rows whose sum is clearly negative. In the right units only rows at a support are. */
  readonly negativeShare: number;
  /** Whether some unknown seems to have changed sign. */
  readonly hasReversed: boolean;
  /** Whether the units are a guess. */
  readonly guessed?: boolean;
}

export const mostNegativeShare = 0.15;
const relaxations = 20;

/** Couplings that are this far from 1 on average leave too little of single precision's range for their contrast. */
const farthestScale = 1e15;

/** Beside a support a solid's row sum can look so by chance, so the sum over like components must confirm it. */
function showsReversed(B: LoadedMatrix, size: number, rowSums: Address): boolean {
  return withWorkspace((workspace) => {
    const { n, columnStart, values } = B;
    const { countReversed } = workspace.load(unitsKernels);
    if (countReversed(0, 1, n, columnStart, values, rowSums) === 0) return false;
    if (size === 1 || size > 3) return true;
    const [multiply, translation, forces] = [bindProduct(workspace, B), workspace.doubles(n), workspace.doubles(n)];
    for (let component = 0; component < size; component++) {
      const view = workspace.f64(translation, n).fill(0);
      for (let i = component; i < n; i += size) view[i] = 1;
      multiply(translation, forces);
      if (countReversed(component, size, n, columnStart, values, forces) > 0) return true;
    }
    return false;
  });
}

function withRowSums(workspace: Workspace, B: LoadedMatrix, size: number, sign: number, units?: Address): Scaled {
  const { n, columnStart, values } = B;
  const rowSums = workspace.doubles(n);
  withWorkspace((inner) => bindProduct(inner, B)(inner.doubles(n, 1), rowSums));
  const negative = workspace.sum(
    unitsKernels,
    "countNegativeSums",
    workspace.partsFor(n),
    n,
    columnStart,
    values,
    rowSums,
  );
  return { B, sign, units, rowSums, hasReversed: showsReversed(B, size, rowSums), negativeShare: negative / n };
}

/** sign·U·A·U. It takes over `units`. */
function rescale(workspace: Workspace, A: LoadedMatrix, size: number, sign: number, units: Address): Scaled {
  const { n, entries, columnStart, rowIndex } = A;
  const values = workspace.doubles(entries);
  workspace.load(unitsKernels).scaleValues(n, columnStart, rowIndex, A.values, sign, units, values);
  return withRowSums(workspace, { n, entries, columnStart, rowIndex, values }, size, sign, units);
}

/** 1 or −1, as the diagonal is. It throws if the diagonal shows A to be indefinite. */
function signOf(workspace: Workspace, { B, rowSums, negativeShare }: Scaled, slots?: Int32Array): number {
  if (negativeShare !== Infinity) return 1;
  const { n, columnStart, values } = B;
  const { firstWrongDiagonal } = workspace.load(unitsKernels);
  withWorkspace((inner) => bindProduct(inner, B)(inner.doubles(n, 1), rowSums));
  const slot = Math.max(...[1, -1].map((sign) => firstWrongDiagonal(n, columnStart, values, sign, rowSums)));
  if (firstWrongDiagonal(n, columnStart, values, -1, rowSums) < 0) return -1;
  const row = slots?.indexOf(slot) ?? slot;
  const message = `Multigrid needs a definite or semidefinite matrix, but the diagonal entry in ${rowName(row)} shows that this one is indefinite.`;
  throw new IcholError("breakdown", message, { row, pivot: row });
}

/** The power of two that brings the couplings near 1 when it multiplies every unknown, or 1 if they are near enough. */
function commonUnit(workspace: Workspace, { n, columnStart, values }: LoadedMatrix): number {
  const stride = Math.ceil(n / 20_000);
  const mean = (workspace.load(unitsKernels).sumCouplings(n, stride, columnStart, values) * stride) / n;
  const far = mean > farthestScale || (mean > 0 && mean < 1 / farthestScale);
  return far ? 2 ** -Math.round(Math.log2(Math.min(mean, Number.MAX_VALUE)) / 2) : 1;
}

/** A positive vector that A nearly annihilates, by relaxation from the one that does not depend on the units. */
function relaxedUnits(workspace: Workspace, { n, columnStart, rowIndex, values }: LoadedMatrix, size: number): Address {
  const { unitDiagonal, relaxUnits } = workspace.load(unitsKernels);
  const [units, scratch] = [workspace.doubles(n), workspace.doubles(n, 0)];
  unitDiagonal(n, columnStart, values, units);
  for (let sweep = 0; sweep < relaxations; sweep++) relaxUnits(n, size, columnStart, rowIndex, values, units, scratch);
  workspace.free(scratch);
  return units;
}

/** A sign for each unknown, if B's couplings pull more with those than with all signs alike. */
function recoveredSigns(workspace: Workspace, B: LoadedMatrix, size: number): Address | undefined {
  const signs = workspace.doubles(B.n, 0);
  const gain = withWorkspace((scratch) => {
    const { findSigns, gainOfSigns } = scratch.load(signsKernels);
    const graph = graphOfEntries(scratch, B).record;
    findSigns(graph, size, scratch.ints(B.n), scratch.ints(B.n), signs);
    return gainOfSigns(graph, size, signs);
  });
  if (!(gain > 0)) workspace.free(signs);
  return gain > 0 ? signs : undefined;
}

/** Whether the matrix would be a network if some of its couplings had the other sign. */
function isSignedNetwork({ rows }: Model): boolean {
  return !rows.isNetwork && rows.dominance > -1e-6;
}

/**
 * A, which is numbered node by node, in the signs and the units that suit it. Without near-null vectors, those are
 * guessed if the constant is far from the null space. A scalar matrix's one `given` vector is itself the units.
 */
export function inNaturalUnits(
  workspace: Workspace,
  budget: Budget,
  A: LoadedMatrix,
  model: Model,
  given?: Float64Array,
): Scaled {
  const { blockSize: size, coordinates, nearNullSpace } = model.byNodes;
  let scaled = withRowSums(workspace, A, size, 1);
  const sign = signOf(workspace, scaled, model.nodes.slots);
  /** Multiplies the present units by further ones, which it takes over. */
  const scaleBy = (further: Address): void => {
    const { B, units, rowSums } = scaled;
    if (units) workspace.parallel(unitsKernels, "scaleVector", 1, A.n, 1, units, further, further);
    else budget.take(8 * (A.entries + A.n));
    workspace.free(rowSums, ...(units ? [B.values, units] : []));
    scaled = rescale(workspace, A, size, sign, further);
  };
  if (given) scaleBy(workspace.put(given));
  const unit = commonUnit(workspace, scaled.B);
  if (unit !== 1 || scaled.sign !== sign) scaleBy(workspace.doubles(A.n, unit));
  if (nearNullSpace) return scaled;

  if (size <= 3 && !coordinates && (scaled.hasReversed || isSignedNetwork(model))) {
    budget.require(16 * (A.entries + A.n));
    const signs = recoveredSigns(workspace, scaled.B, size);
    if (signs) scaleBy(signs);
  }
  if (scaled.negativeShare <= mostNegativeShare) return scaled;
  scaleBy(relaxedUnits(workspace, scaled.B, size));
  return { ...scaled, guessed: true };
}
