// The factor of A ± W·Wᵀ. That of a definite matrix is modified where that is cheaper and stable. Any other is made anew,
// since a modification could not pivot.
import { type Factor, IcholError, type SparseMatrix, type SymmetricMatrix } from "@ichol/core";
import { numberThat, readOptions, readVector, withDefault } from "@ichol/core/internal";
import { linearCombination, normalMatrix, transpose } from "@ichol/sparse";
import { readGeneral } from "@ichol/sparse/internal";
import { requireMemory, type Workspace } from "@ichol/wasm/internal";
import { modificationKernels } from "../generated/modification.js";
import type { FactorContents, FactorDescription } from "../object/description.js";
import { isOtherPattern } from "../preparation/pattern.js";
import { findGrowth, grownPattern } from "./growth.js";
import { multiplyBack } from "./matrix.js";
import { leastRemainder, ModifiedFactor } from "./modified.js";
import { isDefinite, type OpenLdl, withLdl } from "./open.js";
import { workOf } from "./work.js";

/** A downdate that leaves less than this fraction of the determinant has left a matrix that is singular to rounding. */
const singularRemainder = 1e-13;

/** A difference below this fraction of its terms is what rounding has left of a zero. */
const cancelled = 1e-15;

/** An order that was chosen without the new entries is given up when they have added this fraction to L. */
const mostGrowth = 0.5;

const signCheck = /* @__PURE__ */ numberThat("1 or -1", (sign) => Math.abs(sign) === 1);

interface Change {
  readonly W: SparseMatrix;
  readonly sign: number;
  /** The rows of each column of W. */
  readonly cliques: readonly Int32Array[];
}

function readChange(n: number, value: unknown, options: unknown): Change {
  const { sign } = readOptions("update", options, { sign: withDefault(1, signCheck) });
  const W = readGeneral(value, "W");
  if (W.rows !== n) {
    const message = `"W" must have a row for each of the factor's ${n} unknowns, but it is ${W.rows} × ${W.columns}.`;
    throw new IcholError("dimension-mismatch", message, { argument: "W" });
  }
  if (readVector(W.values, "W.values").some((entry) => entry * entry === Infinity))
    throw new IcholError("not-finite", "W·Wᵀ overflows. Scale the matrix and W down.", { argument: "W" });
  const rows = Int32Array.from(W.rowIndex);
  const cliques = Array.from({ length: W.columns }, (_, c) => rows.subarray(W.columnStart[c], W.columnStart[c + 1]));
  const longest = cliques.reduce((most, { length }) => Math.max(most, length), 0);
  requireMemory(12 * longest * longest, `The factor, which a column of W with ${longest} entries fills,`);
  return { W, sign, cliques };
}

function lostDefiniteness({ sign }: Change, cause?: unknown): IcholError {
  const fault = `A ${sign > 0 ? "+" : "−"} W·Wᵀ is singular to rounding, or has lost the definiteness of A.`;
  const remedy = "The factor of A is unchanged. Use ldl for a matrix of any inertia.";
  return new IcholError("breakdown", `${fault} ${remedy}`, {
    argument: "W",
    row: (cause as IcholError | undefined)?.details.row,
  });
}

/** `refactor` for a pattern that may have grown since the analysis. */
function refactoringAny({ refactor, factorAnew }: FactorDescription): FactorDescription["refactor"] {
  return (A) => {
    try {
      return refactor(A);
    } catch (error) {
      if (factorAnew && isOtherPattern(error)) return factorAnew(A);
      throw error;
    }
  };
}

/** What changes in the description if W·Wᵀ has entries that A lacks. */
function withNewEntries(
  workspace: Workspace,
  { factor, description }: FactorContents,
  { cliques }: Change,
): Partial<FactorDescription> {
  const pattern = description.pattern && grownPattern(workspace, factor.n, description.pattern, cliques);
  // Only the first growth wraps `refactor`, so that a long series of updates builds no chain of calls.
  if (pattern === description.pattern || description.analysedEntries !== undefined) return { pattern };
  return { pattern, analysedEntries: factor.entries, refactor: refactoringAny(description) };
}

/** The modified factor, or nothing if a new factorization is cheaper or more accurate. */
function modify(workspace: Workspace, contents: FactorContents, F: OpenLdl, change: Change): Factor | undefined {
  const [{ factor, description }, { W, sign }] = [contents, change];
  const hasChoice = description.factorAnew !== undefined;
  const work = workOf(workspace, F);
  const position = workspace.i32(F.position, F.n);
  const pivots = change.cliques.map((rows) => rows.map((i) => position[i]).sort());
  const modifying = pivots.reduce((sum, rows) => sum + (rows.length && work.modifying(rows[0])), 0);
  if (hasChoice && modifying > 2 * work.factoring) return undefined;
  const room = (1 + mostGrowth) * (description.analysedEntries ?? factor.entries) - factor.entries + 1e4;
  const growth = findGrowth(workspace, F, pivots, hasChoice ? room : Infinity);
  if (!growth) return undefined;

  const modified = new ModifiedFactor(workspace, F, {
    growth,
    pivots: pivots.flatMap((rows) => (rows.length > 0 ? [rows[0]] : [])),
  });
  for (const [c, rows] of change.cliques.entries()) {
    if (rows.length === 0) continue;
    modified.setVector(rows, (k) => W.values[W.columnStart[c] + k]);
    const first = workspace.i32(F.owner, F.n)[pivots[c][0]];
    const remainder = workspace.load(modificationKernels).addRankOne(modified.record, first, sign);
    if (remainder < singularRemainder && !description.takesAnyInertia) throw lostDefiniteness(change);
    if (remainder < leastRemainder && hasChoice) return undefined;
  }
  return modified.finish(contents, withNewEntries(workspace, contents, change));
}

/** A + sign·W·Wᵀ, with zeros where that cancels. */
function changedMatrix(A: SymmetricMatrix, { W, sign }: Change): SymmetricMatrix {
  const outer = normalMatrix(transpose(W));
  const sum = linearCombination(1, A, sign, outer);
  const terms = linearCombination(0, A, 1, outer).values;
  return {
    ...sum,
    values: sum.values.map((entry, k) => (Math.abs(entry) <= cancelled * Math.abs(terms[k]) ? 0 : entry)),
  };
}

function factorChanged({ factor, description }: FactorContents, A: SymmetricMatrix, change: Change): Factor {
  if (description.takesAnyInertia) return refactoringAny(description)(A);
  let changed: Factor;
  try {
    changed = refactoringAny(description)(A);
  } catch (error) {
    throw error instanceof IcholError && error.code === "breakdown" ? lostDefiniteness(change, error) : error;
  }
  const [before, after] = [factor.inertia, changed.inertia];
  const keepsSigns =
    before && after?.zero === 0 && after.positive >= before.positive && after.negative >= before.negative;
  if (changed.exact && keepsSigns) return changed;
  throw lostDefiniteness(change);
}

export function update(contents: FactorContents, W: unknown, options: unknown): Factor {
  const change = readChange(contents.factor.n, W, options);
  const modified = isDefinite(contents) && withLdl(contents, (workspace, F) => modify(workspace, contents, F, change));
  if (modified) return modified;
  if (!contents.description.factorAnew) {
    const message = "A loaded factor can be updated only if its matrix is definite. Factor the new matrix afresh.";
    throw new IcholError("unsupported", message);
  }
  const A = withLdl(contents, (workspace, F) => multiplyBack(workspace, contents, F));
  return factorChanged(contents, changedMatrix(A, change), change);
}
