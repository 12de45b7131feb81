// A mark on a picture that the arrow keys move, in the place of a pointer.
import { byId } from "./dom.js";

/** From 0 to 1 across and down a picture. */
export type Place = readonly [number, number];

/** The direction of each arrow key, across and down. */
export const arrows: Partial<Record<string, Place>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const stepLength = 0.025;

export function placeOf({ offsetX, offsetY, target }: PointerEvent): Place {
  const { clientWidth, clientHeight } = target as Element;
  return [offsetX / clientWidth, offsetY / clientHeight];
}

export class Cursor {
  place: Place = [0, 0];

  constructor(place: Place) {
    this.moveTo(place);
  }

  moveTo([x, y]: Place): void {
    const inside = (coordinate: number): number => Math.min(Math.max(coordinate, 0), 0.999);
    this.place = [inside(x), inside(y)];
    Object.assign(byId("cursor").style, { left: `${100 * this.place[0]}%`, top: `${100 * this.place[1]}%` });
  }

  step([across, down]: Place): void {
    this.moveTo([this.place[0] + stepLength * across, this.place[1] + stepLength * down]);
  }
}
