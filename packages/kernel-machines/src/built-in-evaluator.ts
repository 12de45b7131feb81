import type { BoundColumns } from "@ichol/dense/internal";
import { type Address, requireMemory, type Workspace } from "@ichol/wasm/internal";
import { type Evaluator, groupsOf, type Report, side, type TileProduct } from "./evaluator.js";
import { rangesOf } from "./features.js";
import { formulaLayout, tilesKernels } from "./generated/tiles.js";
import type { BuiltInKernel } from "./kernel.js";
import { pointCount, type PointTable, rowsOf, toDense } from "./points.js";

/** How a kernel is put into the form of `Formula`, for the points u = scale·(point − center). */
interface Encoding {
  readonly center: Float64Array;
  readonly scale: number;
  /** h(u), given ‖u‖². */
  readonly h: (square: number) => number;
  readonly distanceFactor: number;
  readonly degree: number;
}

/** Inner products give ‖u − v‖² with an error of about ε·‖u‖². Past this, that would cost more than three digits. */
const largestSquare = 2048;

/** 2^f within 6e-16 for |f| ≤ 1/2, highest power first: 1 + f·q(f), where q meets (2^f − 1)/f at ten Chebyshev points. */
const powerOfTwo = [
  7.070977866508139e-9, 1.0205905413765595e-7, 1.3215451633221434e-6, 1.5252672924850737e-5, 1.5403530424776529e-4,
  1.3333558200794592e-3, 9.618129107618665e-3, 0.05550410866465167, 0.24022650695910075, 0.6931471805599462, 1,
];

function squaredDistance(u: Float64Array, v: Float64Array): number {
  let sum = 0;
  for (let p = 0; p < u.length; p++) sum += (u[p] - v[p]) * (u[p] - v[p]);
  return sum;
}

function encode(kernel: BuiltInKernel, points: PointTable): Encoding {
  const origin = new Float64Array(points.features);
  if (kernel.kernel === "polynomial") {
    const { gamma, offset, degree } = kernel;
    return { center: origin, scale: Math.sqrt(gamma), h: () => -offset / 2, distanceFactor: 0, degree };
  }
  // exp(−γ‖u − v‖²) = 2^(−c‖u − v‖²) = 2^(2c·u·v − c‖u‖² − c‖v‖²)
  const c = kernel.gamma * Math.LOG2E;
  const { lowest, highest } = rangesOf(points);
  const center = lowest.map((low, p) => low / 2 + highest[p] / 2);
  return rowsOf(points).every((u) => 2 * c * squaredDistance(u, center) <= largestSquare)
    ? { center, scale: Math.sqrt(2 * c), h: (square) => square / 2, distanceFactor: 0, degree: 0 }
    : { center: origin, scale: 1, h: () => 0, distanceFactor: -Math.min(c, Number.MAX_VALUE), degree: 0 };
}

/** The points in the groups that `Formula` describes. */
function toGroups(points: PointTable, { center, scale, h }: Encoding): Float64Array {
  const { features, values } = points;
  const n = pointCount(points);
  const length = groupsOf(n) * side * (features + 1);
  requireMemory(8 * length, `A set of ${n} points with ${features} features`);
  const groups = new Float64Array(length);
  for (let i = 0; i < n; i++) {
    let at = (i - (i % side)) * (features + 1) + (i % side);
    let square = 0;
    for (let p = 0; p < features; p++, at += side) {
      groups[at] = scale * (values[i * features + p] - center[p]);
      square += groups[at] * groups[at];
    }
    groups[at] = h(square);
  }
  return groups;
}

/** Evaluates the RBF and polynomial kernels in WebAssembly, on the workspace's threads. */
export class BuiltInEvaluator implements Evaluator {
  readonly entryCost: number;
  private readonly kernel: BuiltInKernel;
  private readonly points: PointTable;
  private readonly n: number;
  private readonly encoding: Encoding;
  private readonly groups: Float64Array;

  constructor(kernel: BuiltInKernel, points: PointTable) {
    this.kernel = kernel;
    this.points = points;
    this.n = pointCount(points);
    this.encoding = encode(kernel, points);
    this.groups = toGroups(points, this.encoding);
    this.entryCost = (this.encoding.distanceFactor ? 4 : 2) * points.features + (this.encoding.degree ? 15 : 35);
  }

  diagonal(): Float64Array {
    const { kernel, encoding } = this;
    if (kernel.kernel === "rbf") return new Float64Array(this.n).fill(1);
    const { gamma, offset, degree } = kernel;
    return Float64Array.from(
      rowsOf(this.points),
      (u) => (gamma * squaredDistance(u, encoding.center) + offset) ** degree,
    );
  }

  columns(workspace: Workspace, signs: Float64Array): BoundColumns {
    const { formula, groups } = this.load(workspace);
    const { column } = workspace.load(tilesKernels);
    const [loadedSigns, tile] = [workspace.put(signs), workspace.doubles(side)];
    return (j, out, first) => column(formula, this.n, groups, loadedSigns, j, first, out, tile);
  }

  product(workspace: Workspace, { width, X, Y, keptGroups, kept, report }: TileProduct): (filled: boolean) => void {
    const { formula, groups } = this.load(workspace);
    const rounds = groupsOf(this.n);
    const parts = workspace.threads > 1 ? Math.min(4 * workspace.threads, rounds, 256) : 1;
    const scratch = workspace.doubles(parts * workspace.load(tilesKernels).partLength());
    return (filled) => {
      const job = [formula, rounds, groups, keptGroups, kept, filled, width, X, Y, scratch] as const;
      for (let round = 0; round < rounds; round++) {
        workspace.parallel(tilesKernels, "multiplyRound", parts, round, ...job);
        report?.((round + 1) / rounds);
      }
    };
  }

  expand(workspace: Workspace, queries: PointTable, W: Float64Array, report?: Report): Float64Array {
    const { n } = this;
    const { formula, groups } = this.load(workspace);
    const [width, stride, count] = [W.length / n, groupsOf(n) * side, pointCount(queries)];
    const [padded, Y] = [workspace.doubles(stride * width, 0), workspace.doubles(count * width, 0)];
    for (let c = 0; c < width; c++) workspace.f64(padded + 8 * stride * c, n).set(W.subarray(n * c, n * (c + 1)));

    const batch = Math.min(2 * workspace.threads, 256);
    const scratch = workspace.doubles(batch * workspace.load(tilesKernels).partLength());
    const loadedQueries = workspace.put(toGroups(toDense(queries), this.encoding));
    const job = [formula, groupsOf(n), groups, count, loadedQueries, width, padded, Y, scratch] as const;
    for (let first = 0, end = groupsOf(count); first < end; first += batch) {
      workspace.parallel(tilesKernels, "expand", Math.min(batch, end - first), first, ...job);
      report?.(Math.min((first + batch) / end, 1));
    }
    return workspace.f64(Y, count * width).slice();
  }

  private load(workspace: Workspace): { formula: Address; groups: Address } {
    const { points, encoding } = this;
    const series = workspace.put(Float64Array.of(...powerOfTwo, -1023, 1.5 * 2 ** 52 + 1023));
    const formula = workspace.record(formulaLayout, { ...encoding, features: points.features, series });
    return { formula, groups: workspace.put(this.groups) };
  }
}
