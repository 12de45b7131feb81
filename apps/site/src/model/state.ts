// The one state from which the whole page is drawn: the visitor's last request, and the answers that belong to it.
import { type Load, type Model, ownSupports, type StructureName, structures } from "./structures.js";
import type { Answer, MeshView } from "./worker/main.js";
import type { Buckling, Mode } from "./worker/part.js";

export interface Request extends Model {
  readonly load: Load;
  /** What the picture is to show. A number is that of a mode, from 0. */
  readonly subject: "load" | "buckling" | number;
  /** Whether a movement that swings stands still. */
  readonly isStopped: boolean;
}

/** A long computation, which has a `result` or an `error` once it has ended. */
export interface Search<Result> {
  readonly converged?: number;
  readonly result?: Result;
  readonly milliseconds?: number;
  readonly error?: string;
}

export interface State {
  readonly request: Request;
  readonly mesh?: MeshView;
  readonly setupMs?: number;
  /** While the visitor drags, this may be the answer to an earlier force of the same drag. */
  readonly answer?: Answer;
  /** Why there is no mesh or no answer. */
  readonly error?: string;
  readonly modes?: Search<readonly Mode[]>;
  readonly buckling?: Search<Buckling>;
}

export const modeCount = 6;

/** A structure as it first appears. `detail` is the number of its mesh, from 0. */
export function firstRequest(structure: StructureName, detail: number): Request {
  const { sizes, loads } = structures[structure];
  return {
    structure,
    size: sizes[detail],
    supports: ownSupports(structure),
    load: loads.bend,
    subject: "load",
    isStopped: false,
  };
}

const isSameMesh = (one: Model, other: Model): boolean => one.structure === other.structure && one.size === other.size;

export const isSameModel = (one: Model, other: Model): boolean =>
  isSameMesh(one, other) && one.supports === other.supports;

/** All forces of one drag share their `point`. */
export function isSameGesture(one: Load, other: Load): boolean {
  return one.point === other.point && one.kind === other.kind;
}

/** The state after a new request, without any answer that belongs to another. What has failed may be tried again. */
export function withRequest(state: State, request: Request): State {
  const { mesh, setupMs, answer } = state;
  if (!isSameMesh(state.request, request)) return { request };
  if (!isSameModel(state.request, request)) return { request, mesh };
  const [modes, buckling] = [
    state.modes?.error ? undefined : state.modes,
    state.buckling?.error ? undefined : state.buckling,
  ];
  return {
    request,
    mesh,
    setupMs,
    modes,
    buckling,
    answer: answer && isSameGesture(answer.load, request.load) ? answer : undefined,
  };
}
