// Vectors that go with a matrix. Where a table has more columns than they need, its headings choose among them.
import type { Source } from "../bytes/source.js";
import type { AnyVector, Contents } from "../matrix/contents.js";
import { read, type ReadOptions, toVectors } from "../read.js";
import type { OpenReading } from "../reading.js";
import { axisNamedBy, namesWeight } from "../table/column-names.js";
import type { Row } from "../table/dialect.js";

/** The places of the columns headed x, y and perhaps z, in that order. There are none unless each is named once. */
export function axesIn(header: Row): number[] {
  const axes = header.map(axisNamedBy);
  const named = axes.filter((axis) => axis >= 0).sort();
  const isSet = named.length > 1 && named.every((axis, k) => axis !== named[k + 1]);
  return isSet ? named.map((axis) => axes.indexOf(axis)) : [];
}

/** The vectors of a file at the places that `choose` finds in its headings, or all of them if it finds none. */
export function chosenVectors(file: Contents, reading: OpenReading, choose: (header: Row) => number[]): AnyVector[] {
  const [vectors, header = []] = [toVectors(file), file.table?.header];
  const places = header.length === vectors.length ? choose(header) : [];
  if (places.length === 0) return vectors;
  const others = header.filter((_, k) => !places.includes(k)).map((name) => JSON.stringify(name));
  const subject = others.length > 1 ? `The columns ${others.join(", ")} were` : `The column ${others[0]} was`;
  if (others.length > 0) reading.warnings.push(`${subject} left out, as the headings suggest.`);
  return places.map((place) => vectors[place]);
}

const placesOf = (header: Row, test: (name: string, place: number) => boolean): number[] =>
  header.flatMap((name, place) => (test(name, place) ? [place] : []));

/** The places of all columns but those of x, y and z. */
export function besidePositions(header: Row): number[] {
  const axes = axesIn(header);
  return placesOf(header, (_, place) => !axes.includes(place));
}

/** For each use of a file, the columns that serve it. One table may hold positions, observations and weights. */
const choosers = {
  loads: besidePositions,
  observations: (header: Row): number[] => besidePositions(header).filter((place) => !namesWeight(header[place])),
  weights: (header: Row): number[] => placesOf(header, namesWeight),
};

export type VectorUse = keyof typeof choosers;

/** As `readComplexVectors` if the file is complex, and otherwise as `readVectors`, but only the columns for a `use`. */
export function readAnyVectors(
  source: Source,
  options: ReadOptions & { readonly use?: VectorUse },
): Promise<AnyVector[]> {
  const choose = options.use ? choosers[options.use] : (): number[] => [];
  return read(source, { ...options, wanted: "vectors", allowsComplex: true }, (file, reading) =>
    chosenVectors(file, reading, choose),
  );
}
