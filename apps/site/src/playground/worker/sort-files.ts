// Tells what each of the files that were dropped together is for.
import type { SparseMatrix } from "ichol";
import { readMatrix } from "ichol/io";
import type { Role } from "../request.js";

/** Only a matrix is expected to be so large that reading it twice would be felt. */
const largestExamined = 20 * 2 ** 20;

/** The words of a file's name that suggest its role. */
const names: readonly (readonly [Role, RegExp])[] = [
  ["fixed", /^(fix|fixed|bcs?|supports?|dirichlet)$/],
  ["coordinates", /^(coords?|coordinates|nodes?|xyz?|positions?|points|vertices)$/],
  ["x0", /^(x0?|guess|start)$/],
  ["rhs", /^(b|f|rhs\d*|loads?|forces?)$/],
];

function roleByName({ name }: File): Role | undefined {
  const words = name.toLowerCase().split(/[^a-z\d]+/);
  return names.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
}

/** The role of a table that is not the matrix. */
function roleByShape({ rows, columns, columnStart, values }: SparseMatrix): Role | undefined {
  if (Math.min(rows, columns) === 1) return "rhs";
  if (columns > 3) return rows === columns ? undefined : "rhs";
  const first = values.subarray(0, columnStart[1]); // Without an index 0, which is not stored.
  const listsIndices =
    first.every(Number.isInteger) && new Set(first).size === first.length && first.length >= rows - 1;
  return columns === 2 && listsIndices ? "fixed" : "coordinates";
}

async function examine(file: File): Promise<{ role?: Role; order: number; isUnknown: boolean }> {
  const named = roleByName(file);
  if (file.size > largestExamined) return { role: named, order: named ? 0 : Infinity, isUnknown: false };
  const table = await readMatrix(file).catch(() => undefined);
  if (!table) return { role: named, order: 0, isUnknown: !named };
  // Two fixed values make a square table too, and the nodes of a grid can pass for triplets.
  const isSure = table.symmetry === "symmetric" || (table.rows > 3 && !["csv", "text"].includes(table.format));
  const mayBeMatrix = table.rows === table.columns && (!named || isSure);
  return { role: named ?? roleByShape(table), order: mayBeMatrix ? table.rows : 0, isUnknown: false };
}

/**
 * The role of each file, or none if another has taken it. The matrix is the square table of the highest order. Files that
 * tell nothing are the matrix and then b, from the largest down, so that their reader says what is wrong with them.
 */
export async function sortFiles(files: readonly File[]): Promise<(Role | undefined)[]> {
  const found = await Promise.all(files.map(examine));
  const highest = Math.max(1, ...found.map(({ order }) => order));
  const matrix = found.findIndex(({ order }) => order === highest);
  const wanted = found.map(({ role }, k) => (k === matrix ? "matrix" : role));
  const roles = wanted.map((role, k) => (wanted.indexOf(role) === k ? role : undefined));
  const open = (["matrix", "rhs"] as const).filter((role) => !roles.includes(role));
  const unknown = [...files.keys()].filter((k) => found[k].isUnknown).sort((k, l) => files[l].size - files[k].size);
  for (const k of unknown) roles[k] = open.shift();
  return roles;
}
