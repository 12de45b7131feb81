// K. Crane, C. Weischedel and M. Wardetzky, "Geodesics in heat", ACM Trans. Graphics 32 (2013).
import { cholesky, cotangentLaplacian, type Factor, linearCombination, massMatrix } from "ichol";
import type { TriangleMesh } from "./torus.js";

/** Makes the Laplacian definite. It picks the constant that L leaves open, and changes the distances by about as much. */
const regularization = 1e-8;

/** Heat falls as exp(−distance / √time). With less time it could underflow on a mesh that fits the picture. */
const leastTime = 1e-4;

/** For each triangle (a, b, c), with e = b − a and f = c − a: e·e, e·f and f·f. */
function metricsOf({ positions, indices }: TriangleMesh): Float64Array {
  const metrics = new Float64Array(indices.length);
  for (let t = 0; t < indices.length; t += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const e = positions[3 * indices[t + 1] + axis] - positions[3 * indices[t] + axis];
      const f = positions[3 * indices[t + 2] + axis] - positions[3 * indices[t] + axis];
      metrics[t] += e * e;
      metrics[t + 1] += e * f;
      metrics[t + 2] += f * f;
    }
  }
  return metrics;
}

/** Distances along a mesh. Its two matrices are factored once, and each source then costs two solves. */
export class HeatMethod {
  readonly heat: Factor;
  readonly poisson: Factor;
  private readonly indices: Int32Array;
  private readonly metrics: Float64Array;

  constructor(mesh: TriangleMesh) {
    const [L, M] = [cotangentLaplacian(mesh), massMatrix(mesh)];
    this.indices = mesh.indices;
    this.metrics = metricsOf(mesh);
    const area = M.values.reduce((sum, mass) => sum + mass);
    const time = Math.max((2 * area) / M.n, leastTime); // About the square of an edge's length.
    this.heat = cholesky(linearCombination(1, M, time, L));
    this.poisson = this.heat.refactor(linearCombination(regularization / area, M, 1, L));
  }

  /** The distance is infinite on a piece of the mesh that no heat reaches. */
  distancesFrom(source: number): Float64Array {
    const spike = new Float64Array(this.heat.n);
    spike[source] = 1;
    const u = this.heat.apply(spike);
    const distances = this.poisson.apply(this.outflow(u));
    const atSource = distances[source];
    return distances.map((distance, i) => (u[i] === 0 ? Infinity : Math.max(distance - atSource, 0)));
  }

  /** ∫ ∇φ·X for each vertex's hat function φ, where X = −∇u / ‖∇u‖ points away from the source. */
  private outflow(u: Float64Array): Float64Array {
    const { indices, metrics } = this;
    const flow = new Float64Array(u.length);
    for (let t = 0; t < indices.length; t += 3) {
      const a = indices[t];
      const b = indices[t + 1];
      const c = indices[t + 2];
      // Far from the source u is so small that its square would underflow, and only its direction matters.
      const scale = Math.abs(u[a] - u[b]) + Math.abs(u[a] - u[c]);
      if (scale === 0) continue;
      const alongE = (u[a] - u[b]) / scale;
      const alongF = (u[a] - u[c]) / scale;
      // With G the triangle's metric, (p, q) = det G · G⁻¹·(alongE, alongF), and the area is √(det G) / 2.
      const p = metrics[t + 2] * alongE - metrics[t + 1] * alongF;
      const q = metrics[t] * alongF - metrics[t + 1] * alongE;
      const weight = 0.5 / Math.sqrt(p * alongE + q * alongF);
      flow[a] -= weight * (p + q);
      flow[b] += weight * p;
      flow[c] += weight * q;
    }
    return flow;
  }
}
