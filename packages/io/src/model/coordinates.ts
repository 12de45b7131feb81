import type { Source } from "../bytes/source.js";
import { fault } from "../faults.js";
import { read, type ReadOptions } from "../read.js";
import type { OpenReading } from "../reading.js";
import { countingWarning, countsUp } from "../table/margins.js";
import { counted } from "../text/words.js";
import { axesIn, chosenVectors } from "./columns.js";
import { realPart } from "./right-hand-sides.js";

/** Leaves out a first column that counts up, if the others are as many as a node has unknowns, or are three. */
function withoutNodeNumbers(columns: Float64Array[], n: number, reading: OpenReading): Float64Array[] {
  const [first, ...rest] = columns;
  const areEnough = rest.length === 3 || (rest.length === 2 && n === 2 * first.length);
  if (!areEnough || reading.rowLabels || !countsUp(first)) return columns;
  reading.rowLabels = true;
  const doubt = reading.warnings.findIndex((warning) => warning.startsWith(countingWarning));
  if (doubt >= 0) reading.warnings.splice(doubt, 1);
  return rest;
}

/** The nodes of a matrix of order n: a row for each from a table of 2 or 3 columns, or a flat vector as it is. */
export function readCoordinates(
  source: Source,
  options: ReadOptions & { readonly n: number },
): Promise<Float64Array | number[][]> {
  const { n, decimal } = options;
  return read(source, { ...options, wanted: "vectors", expectsColumns: decimal !== "comma" }, (file, reading) => {
    const given = chosenVectors(file, reading, axesIn).map(realPart);
    const columns = axesIn(file.table?.header ?? []).length > 0 ? given : withoutNodeNumbers(given, n, reading);
    const nodes = columns[0]?.length ?? 0;
    if (columns.length === 1) return columns[0];
    if (columns.length <= 3 && n % nodes === 0)
      return Array.from(columns[0], (_, i) => columns.map((column) => column[i]));
    const found = `it has ${counted(nodes, "row")} and ${counted(columns.length, "column")}`;
    const needed = `a column each for x, y and perhaps z, and a row for each node of a matrix of order ${n}`;
    throw fault("dimension-mismatch", `${found}, but it must have ${needed}.`);
  });
}
