// A structure on its supports: what it does under a load, how it vibrates, and how it buckles.
import { buckling, eigenpairs, prepare, type PreparedSolver, type SolveResult } from "ichol";
import { lengthsOf, nearestVertex, pointAt, restrict, type Vector } from "../../drawing/surface.js";
import { type Load, type Model, type Support, structures } from "../structures.js";
import { bodies, type Body } from "./bodies.js";

/** At the vertices of the surface: the displacement in m, and the stress or the movement that colours them. */
export interface Field {
  readonly displacement: Float32Array;
  readonly values: Float32Array;
}

export interface Deflection extends Field {
  /** The ways in which it can move without any force. If there are any, the field is such a movement, of any size. */
  readonly mechanisms: number;
}

export interface Mode extends Field {
  /** In Hz. */
  readonly frequency: number;
}

export interface Buckling extends Field {
  /** The multiple of the structure's own load under which it buckles. */
  readonly factor: number;
}

/** The radius over which a force is spread, beside the extent. On one node, its stress would grow without limit. */
const patchRadius = 0.06;

/** More than a picture can show. */
const rtol = 1e-4;

export class Part {
  readonly body: Body;
  /** How many systems have been solved, and the last of them. */
  solves = 0;
  lastSolve?: SolveResult;
  private readonly model: Model;
  private readonly threads: number;
  private solver?: PreparedSolver;
  /** The displacements under 1 N along each axis at one point, as far as they have been needed. */
  private unit: { readonly point: string; readonly responses: Float64Array[] } = { point: "", responses: [] };

  constructor(model: Model, threads: number) {
    this.body = bodies[model.structure](model.size);
    this.model = model;
    this.threads = threads;
  }

  /** The unknowns that a support fixes. A pin lets its node turn. */
  unknownsOf({ name, point }: Support): number[] {
    const { model, blockSize, boundary, supportOf } = this.body;
    if (point)
      return [0, 1, 2].map((axis) => blockSize * boundary.nodes[nearestVertex(boundary.positions, point)] + axis);
    const number = structures[this.model.structure].supports.indexOf(name);
    return [...model.supports].filter((unknown) => supportOf(Math.floor(unknown / blockSize)) === number);
  }

  /** Assembles the stiffness matrix and sets up the solver, once. */
  prepare(): PreparedSolver {
    return (this.solver ??= prepare(this.body.model.stiffness(), this.options()));
  }

  /** The model is linear, so a force in any direction at one point is a sum of at most three solutions. */
  deflect({ point, force }: Pick<Load, "point" | "force">): Deflection {
    if (this.unit.point !== String(point)) this.unit = { point: String(point), responses: [] };
    const u = new Float64Array(this.body.model.n);
    force.forEach((newtons, axis) => {
      if (newtons === 0 || this.lastSolve?.nullity) return;
      const response = (this.unit.responses[axis] ??= this.solve(this.patchLoad(point, axis)));
      for (let i = 0; i < u.length; i++) u[i] += newtons * response[i];
    });
    const { nullVectors = [], nullity = 0 } = this.lastSolve ?? {};
    if (nullVectors.length === 0) return { ...this.fieldOf(u), mechanisms: 0 };
    return { ...this.drivenMechanism(nullVectors, point, force), mechanisms: nullity };
  }

  /** The lowest modes of K·v = ω²·M·v. `report` is told how many have converged. */
  modes(count: number, report?: (converged: number) => unknown): Mode[] {
    const { model } = this.body;
    const onIteration = ({ converged }: { converged: number }): void => void report?.(converged);
    const { values, vectors, status, advice } = eigenpairs(model.stiffness(), {
      ...this.options(),
      count,
      mass: model.mass(),
      onIteration,
    });
    if (status !== "converged") throw new Error(`The modes were not found. ${advice}`);
    // Rounding can make the eigenvalue of a mechanism negative.
    const frequencies = values.map((value) => Math.sqrt(Math.max(value, 0)) / (2 * Math.PI));
    return vectors.map((vector, k) => ({ ...this.fieldOf(vector), frequency: frequencies[k] }));
  }

  /** The least λ with (K + λ·Kg)·v = 0, where Kg comes from the forces that the structure's own load causes in it. */
  buckle(): Buckling {
    const { model } = this.body;
    if (!("geometricStiffness" in model)) throw new Error("This structure is too stocky to buckle.");
    const Kg = model.geometricStiffness(this.solve(model.load));
    if (this.lastSolve?.nullity)
      throw new Error("It has too few supports to carry a load, so it moves before it can buckle.");
    const { values, vectors, status, advice = "" } = buckling(model.stiffness(), Kg, { ...this.options(), count: 1 });
    if (status !== "converged" || values.length === 0) throw new Error(`No buckling load was found. ${advice}`);
    return { ...this.fieldOf(vectors[0]), factor: values[0] };
  }

  private options(): {
    coordinates: Float64Array;
    blockSize: number;
    fixed: { indices: number[] };
    rtol: number;
    threads: number;
  } {
    const { model, blockSize } = this.body;
    const indices = this.model.supports.flatMap((support) => this.unknownsOf(support));
    return { coordinates: model.coordinates, blockSize, fixed: { indices }, rtol, threads: this.threads };
  }

  /** 1 N along an axis of the picture. */
  private patchLoad(point: Vector, axis: number): Float64Array {
    const {
      model,
      blockSize,
      axes,
      boundary: { nodes, positions },
    } = this.body;
    const [x, y, z] = pointAt(positions, nearestVertex(positions, point));
    const radius = patchRadius * structures[this.model.structure].extent;
    const patch = new Set(
      nodes.filter(
        (_, k) => Math.hypot(positions[3 * k] - x, positions[3 * k + 1] - y, positions[3 * k + 2] - z) <= radius,
      ),
    );
    const load = new Float64Array(model.n);
    for (const node of patch) load[blockSize * node + axes[axis]] = 1 / patch.size;
    return load;
  }

  private solve(load: Float64Array): Float64Array {
    const result = this.prepare().solve(load);
    if (result.status !== "converged" && !result.nullity) throw new Error(result.advice);
    this.solves++;
    return (this.lastSolve = result).x;
  }

  /** The sum of the null vectors, each weighted by the work that the force does on it. */
  private drivenMechanism(nullVectors: readonly Float64Array[], point: Vector, force: Vector): Field {
    const vertex = nearestVertex(this.body.boundary.positions, point);
    const motions = nullVectors.map((vector) => this.displacementOf(vector));
    const works = motions.map((motion) =>
      pointAt(motion, vertex).reduce((sum, part, axis) => sum + part * force[axis], 0),
    );
    const weights = works.some(Boolean) ? works : [1, ...works.slice(1)];
    const displacement = motions[0].map((_, k) => motions.reduce((sum, motion, m) => sum + weights[m] * motion[k], 0));
    return { displacement, values: lengthsOf(displacement) };
  }

  private displacementOf(u: Float64Array): Float32Array {
    const { blockSize, axes, boundary } = this.body;
    return boundary.positions.map((_, k) => u[blockSize * boundary.nodes[Math.floor(k / 3)] + axes[k % 3]]);
  }

  private fieldOf(u: Float64Array): Field {
    const { model, boundary } = this.body;
    const displacement = this.displacementOf(u);
    return {
      displacement,
      values: "stress" in model ? restrict(model.stress(u), boundary.nodes) : lengthsOf(displacement),
    };
  }
}
