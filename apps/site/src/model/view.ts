import { Vector3 } from "three";
import { Stage } from "../drawing/stage.js";
import { nearestVertex } from "../drawing/surface.js";
import { Arrow, Layer, markOf, meshLines, outlineOf } from "./fixtures.js";
import type { Motion, Scene } from "./scene.js";
import type { State } from "./state.js";
import { type Load, type Structure, structures, type Support } from "./structures.js";
import type { MeshView } from "./worker/main.js";

/** The length of the arrow of 1 N, beside the structure's extent. */
export const arrowScale = 3e-4;
const settlingMs = 90;

/** The picture. It remembers what it shows only so as to redo no more than has changed. */
export class PartView {
  readonly stage: Stage;
  private readonly lines = new Layer();
  private readonly marks = new Layer();
  private readonly arrow = new Arrow();
  private structure?: Structure;
  private mesh?: MeshView;
  private supports?: readonly Support[];
  private load?: Load & { readonly vertex: number };
  private moving?: { readonly field?: Motion["field"]; readonly isStopped: boolean };
  private positions = new Float32Array();
  private levels = new Float32Array();
  private frame = 0;

  constructor(canvas: HTMLCanvasElement) {
    this.stage = new Stage(canvas);
    this.stage.scene.add(this.lines, this.marks, this.arrow);
  }

  show({ request, mesh }: State, { arrow, motion }: Scene): void {
    const { supports, isStopped } = request;
    const structure = structures[request.structure];
    this.stage.scene.visible = mesh !== undefined;
    if (mesh !== this.mesh) this.showMesh(mesh, structure);
    if (!mesh) return this.stage.draw();
    if (supports !== this.supports) this.marks.replace(...supports.map((each) => markOf(each, mesh, structure.extent)));
    this.supports = supports;
    this.load = arrow && { ...arrow, vertex: nearestVertex(mesh.positions, arrow.point) };
    if (motion?.field !== this.moving?.field || isStopped !== this.moving?.isStopped) this.move(motion, isStopped);
    this.moving = { field: motion?.field, isStopped };
    this.redraw();
  }

  private showMesh(mesh: MeshView | undefined, structure: Structure): void {
    cancelAnimationFrame(this.frame);
    this.mesh = mesh;
    this.supports = this.moving = undefined;
    if (!mesh) return;
    this.positions = mesh.positions.slice();
    this.levels = new Float32Array(mesh.positions.length / 3);
    this.stage.show(mesh);
    if (structure !== this.structure) this.stage.look(structure.viewpoint, 1.08);
    this.structure = structure;
    const { geometry } = this.stage.body;
    this.lines.replace(...(mesh.hasFaces ? [meshLines(mesh, geometry), outlineOf(geometry)] : []));
  }

  private move(motion: Motion | undefined, isStopped: boolean): void {
    const isStill = isStopped || matchMedia("(prefers-reduced-motion: reduce)").matches;
    const start = performance.now();
    let last = start;
    this.animate(() => {
      const now = performance.now();
      const isSettled = now - start > 7 * settlingMs;
      const kept = Math.exp((last - now) / settlingMs);
      last = now;
      if (!motion || isStill) this.approach(motion, 1, 0);
      else if (motion.radiansPerMs) this.approach(motion, Math.cos(motion.radiansPerMs * (now - start)), 0);
      else this.approach(motion, 1, isSettled ? 0 : kept);
      return motion !== undefined && !isStill && (motion.radiansPerMs !== undefined || !isSettled);
    });
  }

  /** Moves towards a part of a motion, keeping a part of the way that is left. Colours that swung too would flash. */
  private approach(motion: Motion | undefined, part: number, kept: number): void {
    const { positions, levels } = this;
    const rest = this.mesh?.positions ?? positions;
    if (motion) {
      const [{ displacement, values }, stretch] = [motion.field, part * motion.stretch];
      positions.forEach((now, k) => (positions[k] = kept * now + (1 - kept) * (rest[k] + stretch * displacement[k])));
      levels.forEach((now, k) => (levels[k] = kept * now + ((1 - kept) * values[k]) / motion.end));
    } else {
      positions.set(rest);
      levels.fill(0);
    }
    this.redraw();
  }

  private redraw(): void {
    const { load, structure } = this;
    this.arrow.visible = load !== undefined;
    if (load && structure) {
      const at = new Vector3().fromArray(this.positions, 3 * load.vertex);
      const span = new Vector3(...load.force).multiplyScalar(arrowScale * structure.extent);
      this.arrow.place(load.kind === "push" ? at.sub(span) : at, span, structure.extent);
    }
    this.stage.update(this.levels, this.positions);
  }

  /** Takes a step at each frame while it returns true, in the place of any other animation. */
  private animate(step: () => boolean): void {
    cancelAnimationFrame(this.frame);
    if (step()) this.frame = requestAnimationFrame(() => this.animate(step));
  }
}
