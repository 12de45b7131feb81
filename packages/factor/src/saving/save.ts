import type { Inertia } from "@ichol/core";
import { type Envelope, writeEnvelope } from "@ichol/core/internal";
import type { Workspace } from "@ichol/wasm/internal";
import { blocksOf, type LoadedFactor } from "../object/stored.js";
import { loadPattern, type Pattern } from "../preparation/pattern.js";

export const factorEnvelope: Envelope = { magic: "ICHOLFAC", version: 1, what: "factor" };

interface Summary {
  readonly name: string;
  readonly ordering: string;
  readonly scaling: string;
  readonly shifts: readonly number[];
  readonly notes: readonly string[];
  /** Absent in older files. */
  readonly exact?: boolean;
  readonly inertia?: Inertia;
  readonly zeroPivots?: readonly number[];
  readonly report: object;
}

export interface Header extends Summary {
  readonly format: string;
  readonly n: number;
  readonly entries: number;
  readonly folded: boolean;
  readonly hasSubdiagonal?: boolean;
}

export function saveFactor(
  workspace: Workspace,
  factor: LoadedFactor,
  summary: Summary,
  zeros?: Int32Array,
  pattern?: Pattern,
): Uint8Array {
  const { format, n, entries } = factor.triangle;
  const { folded = false, hasSubdiagonal } = factor;
  const header: Header = { ...summary, format: format.name, n, entries, folded, hasSubdiagonal };
  const A = pattern && loadPattern(workspace, n, pattern);
  const patternBlocks = A && { matrixStart: A.columnStart, matrixRows: A.rowIndex };
  const blocks: Record<string, Uint8Array> = {};
  for (const [name, address] of Object.entries({ ...blocksOf(factor), ...patternBlocks })) {
    blocks[name] = workspace.u8(address, workspace.heap.sizeOf(address));
  }
  if (zeros?.length) blocks.zeros = new Uint8Array(zeros.buffer, zeros.byteOffset, zeros.byteLength);
  return writeEnvelope(factorEnvelope, header, blocks);
}
