// The stiffness and the mass that CalculiX writes for SOLVER=MATRIXSTORAGE: bare triplets of the upper triangle.
import type { Placed, Request } from "../matrix/contents.js";
import { countPairs, type Grid, isIndex } from "./grid.js";
import { tripletEntries } from "./triplets.js";

export function isOfCalculix(grid: Grid, { wanted, layout = "triplets", reading }: Request): boolean {
  const isNamed = /\.(sti|mas)(\.gz)?$/i.test(reading.member ?? reading.file);
  if (!isNamed || wanted === "vectors" || layout !== "triplets" || grid.columns !== 3) return false;
  return countPairs(grid, (i, j) => isIndex(i) && i <= j) === grid.rows;
}

export function calculixEntries(grid: Grid, request: Request): Placed {
  Object.assign(request.reading, { layout: "triplets", stored: "upper" });
  return { ...tripletEntries(grid, { ...request, wanted: "symmetric", firstRow: "data" }), symmetry: "symmetric" };
}
