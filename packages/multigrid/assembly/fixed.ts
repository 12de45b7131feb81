/** Whether a row fixes its unknown, as a penalty or a row of the identity does: its sum is nearly its diagonal entry. */
export function isFixed(diagonal: f64, sum: f64): bool {
  return diagonal === 0 || abs(sum - diagonal) < 0.2 * diagonal;
}
