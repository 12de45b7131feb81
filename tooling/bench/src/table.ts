export type Cell = string | number;

/** Whole numbers in full, and others to three significant digits. */
export function formatCell(cell: Cell): string {
  if (typeof cell === "string") return cell;
  if (Math.abs(cell) < 1e-3 && cell !== 0) return cell.toExponential(1);
  return Number.isInteger(cell) || Math.abs(cell) >= 100 ? Math.round(cell).toLocaleString("en") : cell.toPrecision(3);
}

/** Prints a Markdown table, which is also readable as it stands. */
export function printTable(header: readonly string[], rows: readonly (readonly Cell[])[]): void {
  const text = [header, ...rows].map((row) => header.map((_, j) => formatCell(row[j] ?? "")));
  const widths = header.map((_, j) => Math.max(3, ...text.map((row) => row[j].length)));
  const numeric = header.map((_, j) => rows.some((row) => typeof row[j] === "number"));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, j) => (numeric[j] ? cell.padStart(widths[j]) : cell.padEnd(widths[j]))).join(" | ")} |`;
  const rule = widths.map((width, j) => "-".repeat(width - 1) + (numeric[j] ? ":" : "-"));
  console.log([text[0], rule, ...text.slice(1)].map(line).join("\n"), "\n");
}

/** Prints the head of a Markdown table, and returns what prints a row. The columns with given widths hold text. */
export function startTable(
  header: readonly string[],
  textWidths: Record<string, number>,
): (row: readonly Cell[]) => void {
  const widths = header.map((title) => Math.max(title.length, textWidths[title] ?? 0));
  const isText = header.map((title) => title in textWidths);
  const pad = (cell: string, j: number): string => (isText[j] ? cell.padEnd(widths[j]) : cell.padStart(widths[j]));
  const printRow = (row: readonly Cell[]): void => console.log(`| ${row.map(formatCell).map(pad).join(" | ")} |`);
  printRow(header);
  printRow(widths.map((width, j) => "-".repeat(width - 1) + (isText[j] ? "-" : ":")));
  return printRow;
}

/** A measured value, with the published one in brackets. Either may be missing. */
export function beside(ours: Cell | undefined, published: Cell | undefined): string {
  const parts = [
    ours === undefined ? "" : formatCell(ours),
    published === undefined ? "" : `(${formatCell(published)})`,
  ];
  return parts.join(" ").trim();
}
