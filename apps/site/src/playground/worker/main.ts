import { writeVectors } from "ichol/io";
import { startThreads } from "@ichol/wasm/internal";
import { expose, transfer } from "comlink";
import { type MatrixKind, planSolve, type PreconditionerSummary, solve, type SolveResult } from "ichol";
import { gallery } from "../gallery.js";
import { type Method, type Problem, ReaderError, type ReaderMessage } from "../request.js";
import { type FactorView, viewFactor } from "./factor.js";
import { rasterize } from "./raster.js";
import { type Picture, shapes } from "./shapes.js";
import { sortFiles } from "./sort-files.js";
import { orderOf, type System, systemOf } from "./system.js";

export interface SystemView extends Pick<System, "rhs" | "reading" | "warnings"> {
  readonly n: number;
  /** Of a symmetric matrix, those of the lower triangle. */
  readonly entries: number;
  readonly kind: MatrixKind | "general";
  readonly format?: string;
  readonly comments: string;
  readonly pattern: ImageData;
  readonly fixedCount?: number;
}

const reportEveryMs = 100;
const longestComments = 5000;

const api = {
  /** A reader's error is returned, since one that is thrown reaches the page without its details. */
  async viewSystem(problem: Problem): Promise<SystemView | ReaderMessage> {
    try {
      const { A, options, rhs, reading, warnings } = await systemOf(problem);
      const comments = (A.comments ?? []).slice(0, longestComments).join("\n").slice(0, longestComments);
      const kind: SystemView["kind"] = "n" in A ? planSolve(A).kind : "general";
      const facts = { n: orderOf(A), entries: A.values.length, kind, format: A.format, comments };
      const pattern = rasterize(A, { mirrored: "n" in A });
      return { ...facts, fixedCount: options.fixed?.indices.length, pattern, rhs, reading, warnings };
    } catch (error) {
      if (error instanceof ReaderError) return error.fault;
      throw error;
    }
  },

  /** Passes the residuals to `report` in batches, as they come. */
  async solve(problem: Problem, method: Method, report?: (residuals: number[]) => unknown): Promise<SolveResult> {
    const { A, b, options } = await systemOf(problem);
    await startThreads(method.threads ?? 1);
    const residuals: number[] = [];
    let reportedAt = performance.now();
    const result = solve(A, b, {
      ...method,
      ...options,
      onIteration({ relativeResidual }) {
        residuals.push(relativeResidual);
        if (performance.now() - reportedAt < reportEveryMs) return;
        report?.(residuals.splice(0));
        reportedAt = performance.now();
      },
    });
    return transfer(result, [result.x.buffer]);
  },

  viewSolution(name: string, size: number, x: Float64Array): Picture {
    return shapes[gallery[name].shape](x, size);
  },

  async viewFactor(problem: Problem, method: Method, used: PreconditionerSummary): Promise<FactorView | undefined> {
    return viewFactor(await systemOf(problem), method, used);
  },

  async write(x: Float64Array): Promise<Blob> {
    return new Blob([await writeVectors(x)]);
  },

  sortFiles,
};

export type PlaygroundApi = typeof api;

expose(api);
