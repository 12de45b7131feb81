// Turns what the visitor does into requests.
import { Vector3 } from "three";
import { pointAt, type Vector } from "../drawing/surface.js";
import { messageOf } from "../page/background.js";
import { byId, show } from "../page/dom.js";
import { verticesOf } from "./fixtures.js";
import { followKeys, followPointer, type Hands, type Hit } from "./handling.js";
import { showPanel } from "./panel.js";
import { sceneOf } from "./scene.js";
import { Session } from "./session.js";
import { ring, tonesOfBlow } from "./sound.js";
import { firstRequest, type Request } from "./state.js";
import { type Load, ownSupports, type Structure, type StructureName, structures, type Support } from "./structures.js";
import { arrowScale, PartView } from "./view.js";

/** In N. */
const [push, strongestPull] = [1000, 2000];
/** A touch removes a support that is this near, beside the structure's extent. */
const supportReach = 0.04;

const canvas = byId<HTMLCanvasElement>("part");
const [structureChoice, meshChoice] = [byId<HTMLSelectElement>("structure"), byId<HTMLSelectElement>("detail")];
const isChecked = (id: string): boolean => byId<HTMLInputElement>(id).checked;
const chosenRequest = (): Request => firstRequest(structureChoice.value as StructureName, meshChoice.selectedIndex);

function startView(): PartView {
  try {
    return new PartView(canvas);
  } catch (error) {
    show("error", messageOf(error));
    throw error;
  }
}

const view = startView();
const session = new Session(chosenRequest(), (state) => {
  const scene = sceneOf(state);
  view.show(state, scene);
  showPanel(state, scene);
});
const structure = (): Structure => structures[session.state.request.structure];

function applyLoad(load: Load): void {
  const { mesh, modes } = session.state;
  if (load.kind === "push" && isChecked("sound") && mesh && modes?.result) ring(tonesOfBlow(load, mesh, modes.result));
  session.ask({ load });
}

function removeSupport(support: Support): void {
  session.ask({ supports: session.state.request.supports.filter((each) => each !== support) });
}

/** Removes the support at a point, or adds a pin if there is none. */
function toggleSupport(point: Vector): void {
  const {
    mesh,
    request: { supports },
  } = session.state;
  if (!mesh) return;
  const isNear = (vertex: number): boolean =>
    new Vector3(...pointAt(mesh.positions, vertex)).distanceTo(new Vector3(...point)) <=
    supportReach * structure().extent;
  const near = supports.find((support) => verticesOf(support, mesh).some(isNear));
  if (near) return removeSupport(near);
  let number = 1;
  while (supports.some(({ name }) => name === `Pin ${number}`)) number++;
  session.ask({ supports: [...supports, { name: `Pin ${number}`, point }] });
}

const pointOf = (vertex: number): Vector => pointAt(session.state.mesh?.positions ?? [], vertex);
/** The point of each drag, which all its forces share. */
const grippedPoints = new WeakMap<Hit, Vector>();

const hands: Hands = {
  touch(vertex, inwards) {
    if (isChecked("edits-supports")) toggleSupport(pointOf(vertex));
    else applyLoad({ kind: "push", point: pointOf(vertex), force: inwards.multiplyScalar(push).toArray() });
  },
  pull(grip, offset) {
    if (isChecked("edits-supports") || !session.state.mesh) return;
    const point = grippedPoints.get(grip) ?? pointOf(grip.vertex);
    grippedPoints.set(grip, point);
    const force = offset.divideScalar(arrowScale * structure().extent).clampLength(0, strongestPull);
    applyLoad({ kind: "pull", point, force: force.toArray() });
  },
};

function showMode(number: number): void {
  const mode = session.state.modes?.result?.[number];
  if (mode && isChecked("sound")) ring([{ frequency: mode.frequency, amplitude: 1 }]);
  session.ask({ subject: number });
}

const onClick = (id: string, act: () => void): void => byId(id).addEventListener("click", act);

/** For a group of buttons, whose values are their numbers. */
function onChoice(id: string, act: (number: number) => void): void {
  byId(id).addEventListener("click", ({ target }) => target instanceof HTMLButtonElement && act(Number(target.value)));
}

followPointer(canvas, view.stage, hands);
followKeys(canvas, view.stage, hands);
for (const id of ["bend", "twist", "lift"] as const) onClick(id, () => applyLoad(structure().loads[id]));
onClick("find-modes", () => showMode(0));
onChoice("modes", showMode);
onClick("buckle", () => session.ask({ subject: "buckling" }));
onClick("stop", () => session.ask({ ...session.state.request, isStopped: !session.state.request.isStopped }));
onClick("reset-view", () => view.stage.controls.reset());
onChoice("supports", (number) => removeSupport(session.state.request.supports[number]));
onClick("restore-supports", () => session.ask({ supports: ownSupports(session.state.request.structure) }));
structureChoice.addEventListener("change", () => session.ask(chosenRequest()));
meshChoice.addEventListener("change", () => session.ask({ size: chosenRequest().size }));
session.ask({});
