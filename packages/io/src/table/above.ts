// Each line above the first row of a table is a title, the heading, the size, a comment or an error.
import type { OpenReading } from "../reading.js";
import { commentText } from "../text/output.js";
import { isNumeric } from "./decimal-mark.js";
import { type Line, type Row, splitCells } from "./dialect.js";
import type { Frame } from "./frame.js";
import type { Grid } from "./grid.js";
import { headingsIn, isTelling } from "./headings.js";
import type { Sample } from "./sample.js";
import { mayBeRowError, requireTitle } from "./titles.js";

/**
 * Headings in a line that was taken for none: a comment with a word for each column, as `numpy.savetxt` writes it, or a
 * title between blanks whose words can be grouped so.
 */
function looseHeader(above: Line, { comments, separator }: Sample, columns: number): Row | undefined {
  const names = commentText(above.text.slice(0, 2 ** 20));
  const isComment = comments.includes(above);
  const marks = isComment ? [separator, ",", " "] : [separator];
  const header = marks.map((mark) => headingsIn(names, mark, columns)).find(Boolean);
  return header?.every((name) => /^\p{L}/u.test(name)) && (isComment || isTelling(header)) ? header : undefined;
}

/** Refuses a heading that may be a row with some of its cells damaged. */
function requireHeading(heading: Line, header: Row, body: Grid, separator: string): void {
  const hasValue = header.some((cell) => /[.,]/.test(cell) && isNumeric(cell));
  if (hasValue && separator !== " ") throw mayBeRowError(heading, body);
  const isWorded = header.length > 1 && !isNumeric(header[0]) && /\p{L}/u.test(header.join(""));
  if (hasValue || !isWorded) requireTitle(heading, body, separator);
}

/** The names of the columns. Those in the line before last are taken if the last says nothing, as one of units does not. */
function namesOf(
  header: Row,
  heading: Line,
  before: Line | undefined,
  { separator, isCut }: Sample,
  columns: number,
): Row {
  if (isCut) return splitCells(heading.text, separator).slice(-columns);
  const upper = before && separator !== " " ? splitCells(before.text, separator) : [];
  return upper.length === columns && isTelling(upper) && !isTelling(header) ? upper : header;
}

export function readAbove(sample: Sample, frame: Frame, body: Grid, reading: OpenReading): Partial<Grid> {
  const [{ first, header, size, isNumbered, hasLabels }, { separator }] = [frame, sample];
  const titles = sample.lines.slice(0, first).filter(({ line }) => line !== size?.line);
  const heading = header && titles.pop();
  for (const title of titles) requireTitle(title, body, separator);
  if (heading && !isNumbered) requireHeading(heading, header, body, separator);
  reading.skippedLines.push(
    ...titles.map(({ line }) => ({ line, role: "title" as const })),
    ...(size ? [{ line: size.line, role: "size" as const }] : []),
    ...(heading ? [{ line: heading.line, role: "heading" as const }] : []),
  );

  reading.skippedLines.sort((a, b) => a.line - b.line);

  const firstLine = sample.lines[first]?.line ?? Infinity;
  const texts = [...sample.comments, ...titles]
    .filter(({ line, text }) => line < firstLine && /[^\s,;|"]/.test(text))
    .sort((a, b) => a.line - b.line);
  const [last, beforeLast] = texts
    .slice(-2)
    .reverse()
    .map((above) => looseHeader(above, sample, body.columns));
  const loose = beforeLast && isTelling(beforeLast) && !isTelling(last ?? []) ? beforeLast : last;
  return {
    size,
    header: heading ? namesOf(header, heading, titles.at(-1), sample, body.columns) : loose,
    isHeaderDoubtful: !header || (separator === " " && !hasLabels),
    comments: texts.map(({ text }) => commentText(text)),
  };
}
