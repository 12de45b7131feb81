/** Its multiples spread evenly, and fall in step with no grid. */
const goldenRatio = 1.6180339887;

/** At most `most` of the numbers below `count`, spread evenly. */
export function sampleOf(count: number, most: number): number[] {
  const place = (k: number): number => (count <= most ? k : Math.floor(((k * goldenRatio) % 1) * count));
  return Array.from({ length: Math.min(count, most) }, (_, k) => place(k));
}
