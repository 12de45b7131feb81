import { startThreads } from "@ichol/wasm/internal";
import { expose } from "comlink";
import type { SolveResult } from "ichol";
import type { Surface } from "../../drawing/surface.js";
import { type Load, type Model, ownSupports } from "../structures.js";
import { type Buckling, type Deflection, type Mode, Part } from "./part.js";

export interface MeshView extends Surface {
  readonly unknowns: number;
  readonly hasFaces: boolean;
  /** The vertices of each of the structure's own supports, by its name. */
  readonly supported: Readonly<Record<string, readonly number[]>>;
}

export interface Answer extends Deflection {
  readonly load: Load;
  readonly solves: number;
  readonly lastSolve?: Pick<SolveResult, "iterations" | "preconditioner" | "threads" | "timings">;
}

const mostThreads = 4;
const threads = crossOriginIsolated ? Math.min(navigator.hardwareConcurrency, mostThreads) : 1;

let kept: Promise<Part> | undefined;

/** A worker serves one model. The page starts another worker for another model. */
const partOf = (model: Model): Promise<Part> => (kept ??= startThreads(threads).then(() => new Part(model, threads)));

const api = {
  async mesh(model: Model): Promise<MeshView> {
    const part = await partOf(model);
    const { boundary, blockSize, hasFaces } = part.body;
    const supported = ownSupports(model.structure).map((support) => {
      const nodes = new Set(part.unknownsOf(support).map((unknown) => Math.floor(unknown / blockSize)));
      return [support.name, [...boundary.nodes.keys()].filter((vertex) => nodes.has(boundary.nodes[vertex]))];
    });
    return { ...boundary, unknowns: part.body.model.n, hasFaces, supported: Object.fromEntries(supported) };
  },

  /** Returns the milliseconds that assembly and set-up took. */
  async prepare(model: Model): Promise<number> {
    const part = await partOf(model);
    const start = performance.now();
    part.prepare();
    return performance.now() - start;
  },

  async deflect(model: Model, load: Load): Promise<Answer> {
    const part = await partOf(model);
    const deflection = part.deflect(load);
    const { solves, lastSolve: last } = part;
    const lastSolve = last && {
      iterations: last.iterations,
      preconditioner: last.preconditioner,
      threads: last.threads,
      timings: last.timings,
    };
    return { ...deflection, load, solves, lastSolve };
  },

  async modes(model: Model, count: number, report: (converged: number) => unknown): Promise<Mode[]> {
    return (await partOf(model)).modes(count, report);
  },

  async buckle(model: Model): Promise<Buckling> {
    return (await partOf(model)).buckle();
  },
};

export type ModelApi = typeof api;

expose(api);
