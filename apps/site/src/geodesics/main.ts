import { showScale } from "../drawing/scale.js";
import { Background, Cancelled, messageOf } from "../page/background.js";
import { arrows, Cursor, placeOf } from "../page/cursor.js";
import { byId, paint, show } from "../page/dom.js";
import { onDrop, onFilesChosen } from "../page/files.js";
import { formatCount, formatRounded, formatTime } from "../page/figures.js";
import { oneAtATime } from "../page/one-at-a-time.js";
import type { Frame, GeodesicsApi, Points, Scene } from "./worker/main.js";

const worker = new Background<GeodesicsApi>(
  () => new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" }),
);
const canvas = byId<HTMLCanvasElement>("surface");
const detail = byId<HTMLSelectElement>("detail");
const sliders = [byId<HTMLInputElement>("turn"), byId<HTMLInputElement>("tilt")];
const cursor = new Cursor([0.3, 0.62]);

let ownFile: File | undefined;
let shape: Scene["shape"] = Number(detail.value);
let points: Points = {};
/** Where the points are to go, until the worker has been told. */
let picks: Scene["picks"] = {};

const formatDistance = (distance: number): string => formatRounded(distance, 3);

function showFrame(frame: Frame): void {
  const { source, farthest, toTarget, spacing } = frame;
  paint(canvas, frame.image);
  show("vertices", formatCount(frame.vertices));
  show("factor-entries", formatCount(frame.factorEntries));
  show("factor-time", formatTime(frame.factorMs));
  show("solve-time", formatTime(frame.solveMs));
  show("answers", formatCount(frame.count));
  if (toTarget !== undefined) show("distance", toTarget < Infinity ? formatDistance(toTarget) : "not connected");
  show("status", `The farthest point from vertex ${formatCount(source)} is ${formatDistance(farthest)} away.`);
  const caption = `The distance from the black dot, with a line every ${formatRounded(spacing)}`;
  showScale({ low: "0", high: formatDistance(farthest), caption });
}

/** Takes away all that belongs to the mesh before. */
function clearFrame(): void {
  paint(canvas, new ImageData(canvas.width, canvas.height));
  for (const figure of document.querySelectorAll(".facts dd")) figure.textContent = "–";
  showScale();
  show("error");
}

const redraw = oneAtATime(async () => {
  const [turn, tilt] = sliders.map((slider) => (slider.valueAsNumber * Math.PI) / 180);
  const scene: Scene = { shape, angles: [turn, tilt], points, picks };
  picks = {};
  try {
    const frame = await worker.call((api) => api.render(scene));
    points = frame.points;
    showFrame(frame);
  } catch (error) {
    if (error instanceof Cancelled) {
      if (isSameSurface(shape, scene.shape)) picks = { ...scene.picks, ...picks };
      return;
    }
    show("error", messageOf(error));
    show("status");
  }
});

function isSameSurface(one: Scene["shape"], other: Scene["shape"]): boolean {
  return one === other || (typeof one === "number" && typeof other === "number");
}

function startMesh(): void {
  const next = detail.value === "file" && ownFile ? ownFile : Number(detail.value);
  if (!isSameSurface(shape, next)) [points, picks] = [{}, {}];
  shape = next;
  worker.stop(); // This frees the factors of the mesh before, or gives up making them.
  clearFrame();
  show("status", "Factoring…");
  void redraw();
}

function useFile([file]: readonly File[]): void {
  ownFile = file;
  Object.assign(byId("own-mesh"), { text: file.name, hidden: false, disabled: false, selected: true });
  startMesh();
}

/** Moves the point that the form names to the cursor. Shift stands for the second point. */
function pickAtCursor({ shiftKey }: MouseEvent | KeyboardEvent): void {
  const name = shiftKey || byId<HTMLInputElement>("moves-target").checked ? "target" : "source";
  picks = { ...picks, [name]: cursor.place };
  void redraw();
}

function pickAtPointer(event: PointerEvent): void {
  cursor.moveTo(placeOf(event));
  pickAtCursor(event);
}

// A finger picks only when it is lifted, since its touch may be the start of a swipe that scrolls the page.
const isTouch = ({ pointerType }: PointerEvent): boolean => pointerType === "touch";
for (const type of ["pointerdown", "pointermove"] as const)
  canvas.addEventListener(type, (event) => event.buttons === 1 && !isTouch(event) && pickAtPointer(event));
canvas.addEventListener("pointerup", (event) => isTouch(event) && pickAtPointer(event));
canvas.addEventListener("keydown", (event) => {
  const direction = arrows[event.key];
  if (!direction) return;
  event.preventDefault();
  cursor.step(direction);
  pickAtCursor(event);
});
for (const slider of sliders) slider.addEventListener("input", redraw);
detail.addEventListener("change", startMesh);
onFilesChosen(byId("obj"), useFile);
onDrop(useFile);
startMesh();
