import type { shapes } from "./worker/shapes.js";

export interface GalleryEntry {
  readonly title: string;
  /** A size that solves in a moment. */
  readonly size: number;
  /** A size that a browser's tab can still hold. */
  readonly largest: number;
  /** How x is drawn. */
  readonly shape: keyof typeof shapes;
}

/** The problems on offer, by their names in `ichol/gallery`. The first is the default. */
export const gallery: Readonly<Record<string, GalleryEntry>> = {
  bracket: { title: "Steel bracket (3D elasticity)", size: 6, largest: 24, shape: "bracket" },
  "minimal-surface": { title: "Minimal surface (Hessian)", size: 120, largest: 1200, shape: "square" },
  poisson2d: { title: "Poisson equation in 2D", size: 200, largest: 2000, shape: "square" },
  poisson3d: { title: "Poisson equation in 3D", size: 40, largest: 160, shape: "cube" },
  diffusion2d: { title: "Mixed materials in 2D", size: 200, largest: 2000, shape: "square" },
  diffusion3d: { title: "Mixed materials in 3D", size: 40, largest: 160, shape: "cube" },
  wathen: { title: "Wathen's mass matrix", size: 80, largest: 700, shape: "corners" },
  bearing: { title: "Journal bearing (Hessian)", size: 150, largest: 1200, shape: "square" },
  stokes: { title: "Stokes flow (saddle-point)", size: 40, largest: 700, shape: "flow" },
  kkt: { title: "Network flow (saddle-point)", size: 40, largest: 700, shape: "flow" },
};
