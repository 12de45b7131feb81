import { IcholError, type SparseFactor } from "@ichol/core";
import { damaged, readEnvelope } from "@ichol/core/internal";
import { type Address, withWorkspace, type Workspace } from "@ichol/wasm/internal";
import { completeOperations } from "../complete/operations.js";
import { type Pattern, patternOfArrays } from "../preparation/pattern.js";
import { singleSupernodalFormat, supernodalFormat } from "../object/supernodal.js";
import { columnFormat } from "../object/columns.js";
import { FactorObject } from "../object/factor.js";
import { identityFormat } from "../object/identity.js";
import { factorEnvelope, type Header } from "./save.js";
import { blocksOf, fromBlocks, type LoadedFactor, storeFactor } from "../object/stored.js";
import type { TriangleFormat } from "../object/triangle.js";

const formats: readonly TriangleFormat[] = [identityFormat, columnFormat, supernodalFormat, singleSupernodalFormat];

/** Fields that every factor has of its own, which a saved report must not replace. */
const ownFields = ["name", "ordering", "scaling", "shifts", "entries", "n", "bytes", "notes", "exact", "inertia"];

function isHeader(value: unknown): value is Header {
  const { name, ordering, scaling, shifts, notes, report, n, entries, folded, exact, inertia } = value as Header;
  const { hasSubdiagonal, zeroPivots = [] } = value as Header;
  const isText = (text: unknown): boolean => typeof text === "string";
  const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0;
  return (
    [shifts, notes, zeroPivots].every(Array.isArray) &&
    zeroPivots.every((pivot, k) => isCount(pivot) && pivot < (zeroPivots[k + 1] ?? n)) &&
    [name, ordering, scaling, ...notes].every(isText) &&
    shifts.every(Number.isFinite) &&
    [n, entries].every(isCount) &&
    [folded, exact ?? false, hasSubdiagonal ?? false].every((value) => typeof value === "boolean") &&
    (inertia === undefined || [inertia?.positive, inertia?.negative, inertia?.zero].every(isCount)) &&
    Object.keys(report ?? {}).every((key) => !ownFields.includes(key) && !(key in FactorObject.prototype))
  );
}

function isPermutation(order: Int32Array): boolean {
  const seen = new Uint8Array(order.length);
  return order.every((index) => seen[index]++ === 0);
}

/** Whether a subdiagonal is that of 1 × 1 and 2 × 2 blocks. */
function isBlockDiagonal(subdiagonal: Float64Array): boolean {
  return subdiagonal.every((entry, k) => entry === 0 || subdiagonal[k + 1] === 0);
}

function isSound(workspace: Workspace, factor: LoadedFactor): boolean {
  const { n, triangle, d, hasSubdiagonal, permutation, scale, folded } = factor;
  const pivots = hasSubdiagonal ? 2 * n : n;
  const holds = (block: Address, bytes: number): boolean => workspace.heap.sizeOf(block) === bytes;
  return (
    Object.values(blocksOf(factor)).every(Boolean) &&
    holds(d, 8 * pivots) &&
    workspace.f64(d, pivots).every(Number.isFinite) &&
    (!hasSubdiagonal || (!folded && isBlockDiagonal(workspace.f64(d + 8 * n, n)))) &&
    (!permutation || (holds(permutation, 4 * n) && isPermutation(workspace.i32(permutation, n)))) &&
    (!scale || (holds(scale, 8 * n) && workspace.f64(scale, n).every((s) => s > 0 && s < Infinity))) &&
    (!folded || (!permutation && Boolean(scale))) &&
    triangle.format.isSound(workspace, triangle)
  );
}

/** The pattern of a complete factor's matrix. Older files have none. */
function savedPattern(workspace: Workspace, { matrixStart, matrixRows }: Record<string, Address>): Pattern | undefined {
  if (!matrixStart || !matrixRows) return undefined;
  const copy = (block: Address): Int32Array => workspace.i32(block, workspace.heap.sizeOf(block) >> 2).slice();
  return patternOfArrays(workspace, copy(matrixStart), copy(matrixRows));
}

function cannotRefactor(): never {
  const message = "A loaded factor does not know how it was made, so it cannot refactor. Factor the new matrix afresh.";
  throw new IcholError("unsupported", message);
}

/**
 * The factor that `save()` wrote. It applies to the same bits, and can do all that the original can but factor anew,
 * as `refactor` does, and `update` for an indefinite matrix.
 * Bytes that are damaged, or of another format version, are refused.
 */
export function loadFactor(bytes: Uint8Array | ArrayBufferLike): SparseFactor {
  const { header, blocks: saved } = readEnvelope(factorEnvelope, bytes);
  if (!isHeader(header)) throw damaged(factorEnvelope, "its header has a wrong field");
  const format = formats.find(({ name }) => name === header.format);
  if (!format) throw damaged(factorEnvelope, "it stores L in an unknown way");
  return withWorkspace((workspace) => {
    const blocks: Record<string, Address> = {};
    for (const [name, block] of Object.entries(saved)) blocks[name] = workspace.put(block);
    const factor = fromBlocks({ ...header, format }, blocks);
    if (!isSound(workspace, factor)) throw damaged(factorEnvelope, "its arrays do not form a factor");
    return new FactorObject(storeFactor(workspace, factor), {
      ...header,
      // Older files do not say, and only complete factors have this field of the report.
      exact: header.exact ?? (header.report as { repairedPivots?: number } | undefined)?.repairedPivots === 0,
      pattern: savedPattern(workspace, blocks),
      factorAnew: undefined,
      takesAnyInertia: false,
      operations: completeOperations,
      zeros: blocks.zeros ? workspace.i32(blocks.zeros, saved.zeros.length >> 2).slice() : undefined,
      threads: undefined,
      refactor: cannotRefactor,
    });
  });
}
