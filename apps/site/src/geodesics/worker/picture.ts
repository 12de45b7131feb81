import { channelAt } from "../../drawing/palette.js";
import { height, type View, width } from "./view.js";

/** The grey of a piece that is not connected to the source. */
const unreached = 170;
/** In pixels. */
const markRadius = 10;

/** The surface, coloured by distance and with lines of equal distance that are `spacing` apart. */
export function drawDistances(view: View, distances: Float64Array, farthest: number, spacing: number): ImageData {
  const image = new ImageData(width, height);
  const { data } = image;
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!view.covers(pixel)) continue;
    const distance = view.sample(distances, pixel);
    const isReached = Number.isFinite(distance);
    const fromLine = isReached ? Math.abs(distance / spacing - Math.round(distance / spacing)) : 1;
    const shade = Math.min(0.6 + 6 * fromLine, 1) * (0.45 + 0.6 * view.sample(view.brightness, pixel));
    for (let channel = 0; channel < 3; channel++) {
      data[4 * pixel + channel] = shade * (isReached ? channelAt(1 - distance / farthest, channel) : unreached);
    }
    data[4 * pixel + 3] = 255;
  }
  return image;
}

/** Marks a vertex with a black ring, which is filled with a grey unless the surface hides the vertex. */
export function drawMark({ data }: ImageData, view: View, vertex: number, grey: number): void {
  const { column, row, isHidden } = view.pixelOf(vertex);
  for (let y = Math.max(row - markRadius, 0); y <= Math.min(row + markRadius, height - 1); y++) {
    for (let x = Math.max(column - markRadius, 0); x <= Math.min(column + markRadius, width - 1); x++) {
      const radius = Math.hypot(x - column, y - row);
      const isRing = radius > markRadius - 2.5;
      if (radius > markRadius || (isHidden && !isRing)) continue;
      const ink = isRing ? 0 : grey;
      data.set([ink, ink, ink, 255], 4 * (y * width + x));
    }
  }
}
