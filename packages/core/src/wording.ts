/** A value as an error message shows it. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `the BigInt ${value}`;
  if (typeof value !== "object" || value === null) return String(value);
  return "length" in value ? `an array of length ${String(value.length)}` : "an object";
}

/** A plugin's name, or "custom" if it has none. */
export function nameOf(plugin: unknown): string {
  const name = (plugin as { name?: unknown } | undefined)?.name;
  return typeof name === "string" && name !== "" ? name : "custom";
}

function roundedBytes(bytes: number, round: (value: number) => number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  const size = bytes / 1024 ** power;
  const steps = size < 10 ? 100 : size < 100 ? 10 : 1;
  return `${round(size * steps) / steps} ${units[power]}`;
}

/** A size such as "1.5 GiB", to three digits. */
export function formatBytes(bytes: number): string {
  return roundedBytes(bytes, Math.round);
}

/** A size that is needed. It is rounded up, so that the size shown would do. */
export function formatNeed(bytes: number): string {
  return roundedBytes(bytes, Math.ceil);
}

/** Such as `19.2 MiB, but "maxMemory" is 19.1 MiB`. The two never look the same. */
export function beyondMaxMemory(bytes: number, maxMemory: number): string {
  const [need, limit] = [formatNeed(bytes), formatBytes(maxMemory)];
  return `${need}, but "maxMemory" is ${need === limit ? roundedBytes(maxMemory, Math.floor) : limit}`;
}

/** The insertions, deletions and substitutions that turn one word into another. */
function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}

/** The sentences that follow an unknown name: the nearest known one if it is near, and all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return "There are none.";
  const distances = known.map((candidate) => editDistance(name.slice(0, 60).toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  const guess = least <= Math.max(2, name.length / 3) ? `Did you mean "${known[distances.indexOf(least)]}"? ` : "";
  return `${guess}The choices are ${known.join(", ")}.`;
}

/** A row as a message names it: counted from 1 as in mathematics and in files, and with its index in an array. */
export function rowName(index: number): string {
  return `row ${index + 1} (index ${index})`;
}
