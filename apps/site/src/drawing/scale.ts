import { byId, paint, show } from "../page/dom.js";
import { paletteImage } from "./palette.js";

/** The legend of a picture's colours. */
export interface Scale {
  readonly low: string;
  readonly high: string;
  readonly caption: string;
  /** What the colour past the end of the scale stands for, if the picture has any of it. */
  readonly excess?: string;
}

/** Shows a legend, or none. Its place stays open, so that the page does not jump. */
export function showScale(scale?: Scale): void {
  byId("scale-box").style.visibility = scale ? "" : "hidden";
  paint(byId("scale"), paletteImage());
  show("scale-low", scale?.low);
  show("scale-high", scale?.high);
  show("scale-excess", scale?.excess);
  show("scale-caption", scale?.caption);
}
