import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dataPath } from "@ichol/testing";
import { cachePath, givenPath, peerSource, python } from "./peers.js";

export interface LargeProblem {
  readonly name: string;
  readonly set: string;
  /** Whether it is one of a family. Published data has no variants. */
  readonly seeded: boolean;
  /** The peers that are fastest on it. */
  readonly peers: readonly string[];
}

/** A member of each family. The size is a part of the published number of unknowns. */
export interface Variant {
  readonly seed: number;
  readonly size: number;
}

export function isPublished({ seed, size }: Variant): boolean {
  return seed === 0 && size === 1;
}

/** The problems with these names and in these sets, or all of them. */
export function selectProblems(names: readonly string[], variant: Variant): LargeProblem[] {
  const lines = readFileSync(peerSource("large/problems.tsv"), "utf8").trim().split("\n").slice(1);
  const known = lines
    .map((line) => line.split("\t"))
    .map(([name, set, seeded, peers]) => ({ name, set, seeded: seeded === "yes", peers: peers.split(",") }))
    .filter(({ seeded }) => seeded || isPublished(variant));
  if (names.length === 0) return known;
  return names.flatMap((word) => {
    const found = known.filter(({ name, set }) => word === name || word === set);
    if (found.length > 0) return found;
    const choices = [...new Set(known.map(({ set }) => set)), ...known.map(({ name }) => name)];
    throw new Error(`There is no set or problem "${word}". Choose from ${choices.join(", ")}.`);
  });
}

/** The path of a problem's files, without their endings. They are made if the folder ICHOL_LARGE lacks them. */
export function problemPath(name: string, variant: Variant = { seed: 0, size: 1 }): string {
  const { seed, size } = variant;
  const root = givenPath("ICHOL_LARGE") ?? cachePath("large-problems");
  const folder = isPublished(variant) ? root : join(root, `seed-${seed}-size-${size}`);
  if (existsSync(join(folder, `${name}.petsc`))) return join(folder, name);
  const env = { ...process.env, ICHOL_DATA: dataPath() };
  try {
    const args = ["-B", peerSource("large/make.py"), folder, String(seed), String(size), name];
    execFileSync(python, args, { env, stdio: ["ignore", 2, 2] });
  } catch (cause) {
    const packages = "python3-scipy python3-gmsh python3-getfem calculix-ccx";
    throw new Error(`The problem "${name}" could not be made. On Debian: apt-get install ${packages}`, { cause });
  }
  return join(folder, name);
}
