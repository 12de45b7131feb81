import { invalid } from "../faults.js";
import type { Contents, Request } from "../matrix/contents.js";
import type { Lines } from "../text/lines.js";
import { calculixEntries, isOfCalculix } from "./calculix.js";
import { placeGrid } from "./layout.js";
import { readTable } from "./table.js";
import { sizeComment } from "./triplets.js";

/** Reads a list of entries or a dense table, as CSV or text. */
export async function readTableMatrix(lines: Lines, request: Request): Promise<Contents> {
  const { wanted, expectsColumns = wanted !== "vectors" } = request;
  const table = await readTable(lines, { ...request, expectsColumns });
  const comments = table.comments.filter((comment) => !sizeComment.test(comment));
  if (table.rows === 0 && comments.length === table.comments.length) {
    throw invalid("the format is not recognised: the file holds no numbers.", Math.max(lines.line, 1));
  }
  const place = isOfCalculix(table, request) ? calculixEntries : placeGrid;
  return { format: /[,;]/.test(table.separator) ? "csv" : "text", comments, ...place(table, request) };
}
