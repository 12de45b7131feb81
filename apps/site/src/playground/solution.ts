// The picture of x. three.js is loaded when there first is one to draw.
import { showScale } from "../drawing/scale.js";
import type { Stage } from "../drawing/stage.js";
import { messageOf } from "../page/background.js";
import { byId } from "../page/dom.js";
import { formatRounded } from "../page/figures.js";
import type { Problem } from "./request.js";
import type { Run } from "./run.js";
import { assistant } from "./solver.js";

let stage: Promise<Stage> | undefined;
let wanted: Float64Array | undefined;

async function draw({ name, size = 0 }: Problem, x: Float64Array): Promise<void> {
  const isFirst = !stage;
  stage ??= import("../drawing/stage.js").then(({ Stage }) => new Stage(byId("solution")));
  const [ready, picture] = await Promise.all([stage, assistant.call((api) => api.viewSolution(name, size, x))]);
  ready.show(picture);
  ready.look(isFirst ? [0.75, 0.55, 1] : ready.camera.position.clone().sub(ready.controls.target).toArray(), 0.92);
  if (x !== wanted) return;
  ready.update(picture.levels);
  byId("solution").style.visibility = "";
  const { low, high, peak, caption } = picture;
  const excess = peak && peak > high ? `up to ${formatRounded(peak)}` : undefined;
  showScale({ low: formatRounded(low), high: formatRounded(high), excess, caption });
}

/** Shows a run's x, if its problem has a shape. The place stays open meanwhile, so that the page does not jump. */
export function showSolution(run?: Run): void {
  const hasShape = run !== undefined && run.problem.name !== "file" && (!run.result || run.vectors !== undefined);
  byId("solution-box").hidden = !hasShape;
  const x = hasShape ? run.vectors?.x : undefined;
  if (x && x === wanted) return;
  wanted = x;
  byId("solution").style.visibility = "hidden";
  showScale();
  if (run && x) draw(run.problem, x).catch((error) => showScale({ low: "", high: "", caption: messageOf(error) }));
}
