// The settings stand in the address, after the # so that no server sees them. The runs and the files are kept with the
// address in the browser's history, so that Back finds them again.
import type { ChosenFile, ChosenFiles, Settings } from "./request.js";
import type { Run } from "./run.js";

export interface Visit {
  readonly files: ChosenFiles;
  readonly runs: readonly Run[];
  /** The number of the selected run. */
  readonly selected?: number;
}

/** Browsers limit an entry of the history, some to 16 MiB. Longer vectors and larger files are not kept. */
const [mostNumbers, largestFile] = [200_000, 4 * 2 ** 20];

export function linkTo(settings: Settings): string {
  return new URL(`#${new URLSearchParams(settings)}`, location.href).href;
}

export function settingsInAddress(): Settings | undefined {
  return location.hash.includes("=") ? Object.fromEntries(new URLSearchParams(location.hash.slice(1))) : undefined;
}

/** Chromium forgets an entry that holds a `File`, so the history gets the bytes, once they have been read. */
const contents = new WeakMap<File, ArrayBuffer>();

export function prepareToKeep(file: File): void {
  // A file that cannot be read is reported by its reader.
  if (file.size <= largestFile)
    file.arrayBuffer().then(
      (bytes) => contents.set(file, bytes),
      () => undefined,
    );
}

interface PackedFile {
  readonly id: number;
  readonly name: string;
  readonly bytes?: ArrayBuffer;
}

function pack({ id, file }: ChosenFile): PackedFile {
  return { id, name: file.name, bytes: contents.get(file) };
}

function unpack({ id, name, bytes }: PackedFile): ChosenFile {
  const file = new File(bytes ? [bytes] : [], name);
  if (!bytes) return { file, id, isLost: true };
  contents.set(file, bytes);
  return { file, id };
}

/** A visit with each of its files in another form. */
function withFiles<From, To>({ files, runs, selected }: Visit, convert: (file: From) => To): Visit {
  const converted = (files: object): ChosenFiles =>
    Object.fromEntries(Object.entries(files).map(([role, file]) => [role, file && convert(file)]));
  const convertedRuns = runs.map((run) => ({
    ...run,
    problem: { ...run.problem, files: converted(run.problem.files) },
  }));
  return { files: converted(files), runs: convertedRuns, selected };
}

function lightened(run: Run): Run {
  const { x = [], nullVectors = [] } = run.vectors ?? {};
  const isLarge = x.length * (1 + nullVectors.length) > mostNumbers;
  return { ...run, state: "cancelled", vectors: isLarge ? undefined : run.vectors }; // Leaving ends a run.
}

export function keepVisit(visit: Visit, settings: Settings): void {
  try {
    history.replaceState(withFiles({ ...visit, runs: visit.runs.map(lightened) }, pack), "", linkTo(settings));
  } catch {
    history.replaceState(null, "", linkTo(settings)); // The browser refuses so much.
  }
}

export function keptVisit(): Visit | undefined {
  return history.state ? withFiles(history.state, unpack) : undefined;
}
