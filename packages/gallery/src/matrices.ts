import type { SymmetricMatrix } from "@ichol/core";
import { oneOf } from "@ichol/core/internal";
import { diffusion2d, diffusion3d } from "./diffusion.js";
import { kkt } from "./kkt.js";
import { network } from "./network.js";
import { poisson2d, poisson3d } from "./poisson.js";
import { galleryProblem, problems } from "./problems/by-name.js";
import { centeredGram, positiveGram } from "./random-dense.js";
import { supportedBracket } from "./solids/bracket.js";
import { elasticity3d, elasticity3dMass } from "./solids/elasticity.js";
import { stokes } from "./stokes.js";
import { frame } from "./structures/frame.js";
import { shell } from "./structures/shell.js";
import { freeStiffness, supportedMass, supportedStiffness } from "./structures/supported.js";
import { wathen } from "./wathen.js";

const generators = {
  poisson2d,
  poisson3d,
  diffusion2d,
  diffusion3d,
  elasticity3d,
  "elasticity3d-mass": elasticity3dMass,
  "elasticity3d-free": (size: number) => elasticity3d(size, { clamped: false }),
  "elasticity3d-free-mass": (size: number) => elasticity3dMass(size, { clamped: false }),
  bracket: supportedBracket,
  shell: (size: number) => supportedStiffness(shell(size)),
  "shell-mass": (size: number) => supportedMass(shell(size)),
  "shell-free": (size: number) => freeStiffness(shell(size)),
  "shell-free-mass": (size: number) => shell(size).mass(),
  frame: (size: number) => supportedStiffness(frame(size)),
  "frame-mass": (size: number) => supportedMass(frame(size)),
  "frame-free": (size: number) => freeStiffness(frame(size)),
  "frame-free-mass": (size: number) => frame(size).mass(),
  network,
  wathen,
  stokes,
  kkt,
  "positive-gram": positiveGram,
  "centered-gram": centeredGram,
};

/**
 * The matrix that `gallery:NAME:SIZE` stands for, which for a minimization problem is its Hessian at the start. A
 * stiffness matrix comes with the `coordinates` of its nodes. An unknown name is an error that lists the known ones.
 */
export function galleryMatrix(name: string, size: number): SymmetricMatrix & { readonly coordinates?: Float64Array } {
  oneOf(...Object.keys(generators), ...Object.keys(problems))(name, "name");
  if (Object.hasOwn(generators, name)) return generators[name as keyof typeof generators](size);
  const { hessian, x0 } = galleryProblem(name, size);
  return hessian(x0);
}
