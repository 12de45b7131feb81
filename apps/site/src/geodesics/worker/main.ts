import { expose, transfer } from "comlink";
import { largest, nearestVertex, pointAt, type Vector } from "../../drawing/surface.js";
import type { Place } from "../../page/cursor.js";
import { HeatMethod } from "./heat.js";
import type { FittedMesh } from "./obj.js";
import { drawDistances, drawMark } from "./picture.js";
import { ridgedTorus } from "./torus.js";
import { type Angles, View } from "./view.js";

/** The points between which the distance is measured. They are positions, so that they mean the same on another mesh. */
export interface Points {
  readonly source?: Vector;
  readonly target?: Vector;
}

export interface Scene {
  /** An OBJ file, or the torus's vertices around its tube. */
  readonly shape: File | number;
  readonly angles: Angles;
  readonly points: Points;
  /** The places in the picture to which points are to go. Off the surface, a point stays where it is. */
  readonly picks: Partial<Record<keyof Points, Place>>;
}

/** Its distances are in the mesh's own unit. */
export interface Frame extends Omit<Answer, "distances"> {
  readonly image: ImageData;
  readonly points: Points;
  /** Infinite if the target is on another piece. */
  readonly toTarget?: number;
  /** The distance between contour lines. */
  readonly spacing: number;
  readonly vertices: number;
  readonly factorEntries: number;
  readonly factorMs: number;
}

interface Answer {
  readonly source: number;
  readonly distances: Float64Array;
  readonly farthest: number;
  readonly solveMs: number;
  /** The sources that these factors have served. */
  readonly count: number;
}

interface Surface {
  readonly mesh: FittedMesh;
  readonly method: HeatMethod;
  readonly factorMs: number;
  view?: View;
  answer?: Answer;
}

const firstSource: Place = [0.3, 0.62];
const [black, white] = [0, 255];

async function prepareSurface(shape: Scene["shape"]): Promise<Surface> {
  const mesh =
    typeof shape === "number" ? { ...ridgedTorus(shape), unit: 1 } : await (await import("./obj.js")).readObj(shape);
  const start = performance.now();
  return { mesh, method: new HeatMethod(mesh), factorMs: performance.now() - start };
}

function answerFor(source: number, { mesh, method, answer }: Surface): Answer {
  const start = performance.now();
  const distances = method.distancesFrom(source).map((distance) => mesh.unit * distance);
  const solveMs = performance.now() - start;
  const farthest = largest(distances.filter(Number.isFinite));
  return { source, distances, farthest, solveMs, count: (answer?.count ?? 0) + 1 };
}

/** A round distance that gives 12 to 30 lines. */
function lineSpacing(farthest: number): number {
  const power = 10 ** Math.floor(Math.log10(farthest / 12));
  return power * ([5, 2].find((factor) => 12 * factor * power <= farthest) ?? 1);
}

/** A worker serves one mesh. The page starts another worker for another mesh. */
let kept: Promise<Surface> | undefined;

const api = {
  /** Redoes only what differs from the last scene. */
  async render({ shape, angles, points, picks }: Scene): Promise<Frame> {
    const surface = await (kept ??= prepareSurface(shape));
    const { mesh, method, factorMs } = surface;
    if (surface.view?.angles.join() !== angles.join()) surface.view = new View(mesh, angles);
    const { view } = surface;
    const pointFor = (name: keyof Points): Vector | undefined => {
      const vertex = picks[name] && view.vertexAt(picks[name]);
      return vertex === undefined ? points[name] : pointAt(mesh.positions, vertex);
    };
    const placed = {
      source: pointFor("source") ?? pointAt(mesh.positions, view.vertexNear(firstSource)),
      target: pointFor("target"),
    };
    const source = nearestVertex(mesh.positions, placed.source);
    const target = placed.target && nearestVertex(mesh.positions, placed.target);
    if (surface.answer?.source !== source) surface.answer = answerFor(source, surface);

    const { distances, ...answer } = surface.answer;
    const spacing = lineSpacing(answer.farthest);
    const image = drawDistances(view, distances, answer.farthest, spacing);
    drawMark(image, view, source, black);
    if (target !== undefined) drawMark(image, view, target, white);
    const toTarget = target === undefined ? undefined : distances[target];
    const factors = { vertices: method.heat.n, factorEntries: method.heat.entries + method.poisson.entries, factorMs };
    return transfer({ ...answer, ...factors, image, points: placed, toTarget, spacing }, [image.data.buffer]);
  },
};

export type GeodesicsApi = typeof api;

expose(api);
