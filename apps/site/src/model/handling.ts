// The pointer and the keys on the picture. A press on the part touches it, and dragging from there pulls it. Dragging
// elsewhere is left to turn the view.
import { Plane, Raycaster, Vector2, Vector3 } from "three";
import type { Stage } from "../drawing/stage.js";
import { arrows, Cursor, type Place, placeOf } from "../page/cursor.js";

export interface Hands {
  /** `inwards` is the axis along which a push at the vertex goes into the part. */
  touch(vertex: number, inwards: Vector3): void;
  /** `offset` leads from the vertex to the pointer. It is given the same `grip` throughout a drag. */
  pull(grip: Hit, offset: Vector3): void;
}

export interface Hit {
  readonly vertex: number;
  readonly drawnAt: Vector3;
  readonly inwards: Vector3;
}

/** A pointer that has moved fewer pixels than this is still a click. A press that misses by so many still hits. */
const slack = 8;
const radiansPerKey = Math.PI / 18;

/** The axis that is nearest to a direction. A push along an axis needs only one solve. */
function nearestAxis(direction: Vector3): Vector3 {
  const sizes = direction.toArray().map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  return new Vector3().setComponent(axis, Math.sign(direction.getComponent(axis)));
}

function casterAt({ camera }: Stage, [x, y]: Place): Raycaster {
  const caster = new Raycaster();
  caster.setFromCamera(new Vector2(2 * x - 1, 1 - 2 * y), camera);
  return caster;
}

/** The point of the part that is drawn at a place, or else its nearest vertex within so many pixels. */
function hitAt(stage: Stage, canvas: HTMLCanvasElement, place: Place, reach: number): Hit | undefined {
  const { position } = stage.body.geometry.attributes;
  if (!stage.scene.visible || !position) return undefined;
  const caster = casterAt(stage, place);
  const sight = caster.ray.direction;
  const [hit] = caster.intersectObject(stage.body);
  if (hit?.face) {
    const { a, b, c, normal } = hit.face;
    const distanceOf = (vertex: number): number =>
      new Vector3().fromBufferAttribute(position, vertex).distanceTo(hit.point);
    const vertex = [a, b, c].reduce((best, each) => (distanceOf(each) < distanceOf(best) ? each : best));
    return { vertex, drawnAt: hit.point, inwards: nearestAxis(normal).multiplyScalar(Math.sign(normal.dot(sight))) };
  }
  let nearest: Hit | undefined;
  for (let vertex = 0, least = reach; vertex < position.count; vertex++) {
    const drawnAt = new Vector3().fromBufferAttribute(position, vertex);
    const { x, y } = drawnAt.clone().project(stage.camera);
    const pixels = Math.hypot(
      ((1 + x) / 2 - place[0]) * canvas.clientWidth,
      ((1 - y) / 2 - place[1]) * canvas.clientHeight,
    );
    if (pixels < least) [least, nearest] = [pixels, { vertex, drawnAt, inwards: nearestAxis(sight) }];
  }
  return nearest;
}

export function followPointer(canvas: HTMLCanvasElement, stage: Stage, hands: Hands): void {
  let grip: { readonly hit: Hit; readonly start: PointerEvent; isDragged: boolean } | undefined;
  // A finger touches the part only when it is lifted, since it may be the start of a swipe that scrolls the page.
  const isFinger = ({ pointerType }: PointerEvent): boolean => pointerType === "touch";

  function press(event: PointerEvent): void {
    const hit = event.button === 0 ? hitAt(stage, canvas, placeOf(event), slack) : undefined;
    stage.controls.enabled = !hit;
    if (!hit) return;
    grip = { hit, start: event, isDragged: false };
    canvas.setPointerCapture(event.pointerId);
    if (!isFinger(event)) hands.touch(hit.vertex, hit.inwards);
  }

  function move(event: PointerEvent): void {
    if (!grip) return;
    const [across, down] = [event.clientX - grip.start.clientX, event.clientY - grip.start.clientY];
    const isSwipe = isFinger(event) && Math.abs(down) > Math.abs(across);
    if (!(grip.isDragged ||= Math.hypot(across, down) > slack && !isSwipe)) return;
    const { drawnAt } = grip.hit;
    const facingCamera = new Plane().setFromNormalAndCoplanarPoint(
      stage.camera.getWorldDirection(new Vector3()),
      drawnAt,
    );
    const end = casterAt(stage, placeOf(event)).ray.intersectPlane(facingCamera, new Vector3());
    if (end) hands.pull(grip.hit, end.sub(drawnAt));
  }

  function lift(event: PointerEvent): void {
    if (grip && isFinger(event) && !grip.isDragged) hands.touch(grip.hit.vertex, grip.hit.inwards);
  }

  // This listener captures, so that it runs before that of the controls.
  canvas.addEventListener("pointerdown", press, { capture: true });
  canvas.addEventListener("pointermove", move);
  canvas.addEventListener("pointerup", lift);
  canvas.addEventListener("lostpointercapture", () => (grip = undefined));
}

export function followKeys(canvas: HTMLCanvasElement, stage: Stage, hands: Hands): void {
  const cursor = new Cursor([0.5, 0.5]);
  canvas.addEventListener("keydown", (event) => {
    const direction = arrows[event.key];
    const hit = ["Enter", " "].includes(event.key) && hitAt(stage, canvas, cursor.place, Infinity);
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (direction && event.shiftKey) cursor.step(direction);
    else if (direction) stage.orbit(-radiansPerKey * direction[0], radiansPerKey * direction[1]);
    else if (hit) hands.touch(hit.vertex, hit.inwards);
    else if (event.key === "Home") stage.controls.reset();
    else return;
    event.preventDefault();
  });
}
