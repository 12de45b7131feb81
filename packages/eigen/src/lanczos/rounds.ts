// Runs Lanczos in rounds. Each locks the pairs that pass their test, and then asks whether any is still missing.
import { type Block, withWorkspace } from "@ichol/wasm/internal";
import { addMultiple } from "../blocks/small.js";
import { columnsOf } from "../blocks/space.js";
import { hasExtremeRows } from "../pencil/pencil.js";
import type { EigenStatus } from "../result.js";
import { extractPairs, measureAfresh } from "../ritz.js";
import type { Finding, MeasuredPair, Search } from "../search.js";
import { writeTwins } from "../twins.js";
import { lanczos } from "./lanczos.js";
import type { Transformation } from "./transformation.js";

/** The rounds that may pass without a better set of pairs. */
const mostSetbacks = 3;

class Rounds {
  /** The pairs so far, the nearest first. Their vectors are the first columns of X. */
  pairs: MeasuredPair[] = [];
  readonly X: Block;
  private readonly search: Search;
  private readonly transformation: Transformation;
  private setbacks = 0;

  constructor(search: Search, transformation: Transformation, X: Block) {
    this.search = search;
    this.transformation = transformation;
    this.X = X;
    const known = [...search.motions, ...search.guesses];
    known.forEach((vector, j) => search.space.view(X, j).set(vector));
    if (known.length > 0) this.extract(0, known.length);
  }

  run(): EigenStatus {
    const { search, transformation } = this;
    for (let round = 0, misses = 0; this.setbacks <= mostSetbacks; round++) {
      const start = this.lock();
      const { pairs: before, X } = this;
      let missing = transformation.count - before.length;
      if (missing <= 0) {
        const counted = transformation.countMissing(before, columnsOf(X, 0, before.length), this.setbacks);
        if (counted === 0) return "converged";
        if (counted === undefined || search.monitor.ending) return search.monitor.ending ?? "breakdown";
        [missing, misses] = [counted, misses + 1];
      }
      const width = transformation.widths[misses > 0 || round > 2 ? 1 : 0];
      this.iterate(Math.min(missing, transformation.count), round > 3 ? Math.max(width, 4) : width, start);
      if (search.monitor.ending) return search.monitor.ending;
      if (transformation.isTooSlow?.()) break;
    }
    return "stagnated";
  }

  /** Keeps only the pairs that have passed their test. Returns the sum of the others' vectors, if there are any. */
  private lock(): Float64Array | undefined {
    const {
      search: { space, pencil },
      pairs,
      X,
    } = this;
    const sum = pairs.some(({ converged }) => !converged) ? new Float64Array(pencil.n) : undefined;
    pairs.forEach(({ converged }, k) => converged || (sum && addMultiple(1, space.view(X, k), sum)));
    space.keep(
      X,
      [...pairs.keys()].filter((k) => pairs[k].converged),
    );
    this.pairs = pairs.filter(({ converged }) => converged);
    return sum;
  }

  private iterate(missing: number, width: number, start?: Float64Array): void {
    const { search, transformation, pairs: before, X, setbacks } = this;
    // The twin of a complex vector comes at no cost.
    const copies = search.pencil.kind === "complex" ? 2 : 1;
    const task = {
      transformation,
      locked: columnsOf(X, 0, before.length),
      distances: before.map(({ value }) => transformation.distance(value)),
      wanted: Math.ceil(missing / copies),
      most: transformation.count / copies,
      width,
      start,
      tolerance: Math.max(Math.min(search.settings.rtol, 1e-4) / 100 ** setbacks, 1e-15),
      careful: transformation.shift !== undefined && (setbacks > 0 || hasExtremeRows(search.pencil)),
    };
    const found = lanczos(search, task, columnsOf(X, before.length));
    if (typeof found === "function") return found(before);
    const end = before.length + found;
    if (found === 0 && !start && !search.monitor.ending && transformation.runOut(before)) return;
    if (copies === 2) writeTwins(search.space, columnsOf(X, before.length, end), columnsOf(X, end));
    // The first Ritz vectors of M⁻¹·K are already the best of their span.
    if (transformation.shift === undefined && before.length === 0 && copies === 1)
      this.pairs = measureAfresh(search, columnsOf(X, 0, found));
    else this.extract(before.length, before.length + copies * found);
    if (this.improvesOn(before)) return;
    this.setbacks++;
    transformation.retreat?.(
      this.setbacks,
      this.pairs.filter(({ converged }) => converged),
    );
  }

  /** Takes the best pairs from the first `columns` of X, of which `old` are orthonormal. */
  private extract(old: number, columns: number): void {
    const { count, distance, reach } = this.transformation;
    const pairs = extractPairs(this.search, columnsOf(this.X, 0, columns), old, count, distance);
    const beyond = pairs.findIndex(({ value }) => !(distance(value) < reach));
    this.pairs = beyond < 0 ? pairs : pairs.slice(0, beyond);
  }

  /** Whether more pairs pass than before, or nearer ones. */
  private improvesOn(before: readonly MeasuredPair[]): boolean {
    const { distance } = this.transformation;
    const now = this.pairs.filter(({ converged }) => converged);
    const farthest = ({ value, noise }: MeasuredPair): number =>
      Math.max(distance(value - 30 * noise), distance(value + 30 * noise));
    return now.length > before.length || now.some((pair, k) => farthest(pair) < distance(before[k].value));
  }
}

/** The eigenpairs by Lanczos on a transformation of the pencil. */
export function runRounds(
  search: Search,
  transformation: Transformation,
): Pick<Finding, "status" | "pairs" | "vectors"> {
  const { space, settings } = search;
  return withWorkspace((workspace) => {
    const rounds = new Rounds(search, transformation, space.create(workspace, 2 * settings.count));
    const status = rounds.run();
    return { status, pairs: rounds.pairs, vectors: space.take(columnsOf(rounds.X, 0, rounds.pairs.length)) };
  });
}
