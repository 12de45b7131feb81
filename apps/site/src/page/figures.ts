export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

export function formatIterations(count: number): string {
  return `${formatCount(count)} iteration${count === 1 ? "" : "s"}`;
}

/** The unit stays on the line of its number. */
export function formatTime(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(2)}\u00a0s`;
  return `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)}\u00a0ms`;
}

/** The first digits of a number that may be very small or very large. */
export function formatRounded(value: number, digits = 2): string {
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5);
  return isPlain ? String(Number(value.toPrecision(digits))) : value.toExponential(digits - 1).replace("+", "");
}
