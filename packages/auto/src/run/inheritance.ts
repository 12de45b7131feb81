// A preconditioner for new values, from the one that was made for the old ones.
import type { Preconditioner } from "@ichol/core";
import { isOtherPattern, type RowChanges, withRowChanges } from "@ichol/factor/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { type BuiltPreconditioner, hasCode, inspect, rebuild } from "./build.js";
import type { Selection } from "./selection.js";

/** An exact factor, modified for the rows that have changed, if that is better than making it again. */
function modified(
  selection: Selection,
  { M, inertia }: BuiltPreconditioner,
  { cleared, restored }: RowChanges,
): Preconditioner | undefined {
  const {
    A,
    settings: { permutation },
  } = selection;
  const position = permutation && new Int32Array(A.n);
  if (position) for (let k = 0; k < A.n; k++) position[permutation[k]] = k;
  const arranged = (rows: readonly number[]): number[] => rows.map((i) => position?.[i] ?? i);
  return M && inertia && withRowChanges(M, A, { cleared: arranged(cleared), restored: arranged(restored) });
}

function takeOver(
  selection: Selection,
  earlier: Selection,
  built: BuiltPreconditioner,
  isInPlace: boolean,
  changes?: RowChanges,
): void {
  const { candidate: old, M, nullSpace } = built;
  const index = selection.list.candidates.findIndex(
    ({ method, estimate }) => method === old.method && estimate.strength === old.estimate.strength,
  );
  if (index < 0 || !M) return;
  const [before, now] = [earlier.survey, selection.survey];
  const { action } = selection.ask({
    type: "new-values",
    index,
    isSameKind: before.kind === now.kind && before.constraints === now.constraints,
    hadWeakRegion: before.hasWeakRegion,
    wasSingular: nullSpace.dimension > 0,
    isInPlace,
  });
  if (action === "stop") return;

  // A complete factor keeps the cost that its analysis gave. One in single precision keeps the double one behind it.
  const same = selection.list.candidates[index];
  const candidate = old.role === "complete" ? { ...same, estimate: old.estimate, hasStandIn: old.hasStandIn } : same;
  const make = (): BuiltPreconditioner => {
    if (action === "stay") return inspect(selection, candidate, M, true);
    const changed = changes && modified(selection, built, changes);
    return changed ? inspect(selection, candidate, changed) : rebuild(selection, candidate, M);
  };
  selection.adopt(index, old.hasStandIn ? [candidate, same] : [candidate], make);
}

/** Gives a selection an earlier one's preconditioner, as it is or made again, if the policy agrees. Else it starts anew. */
export function inherit(selection: Selection, earlier: Selection, isInPlace = false, changes?: RowChanges): void {
  let hasGained = entriesOf(selection.A) > entriesOf(earlier.A);
  try {
    if (earlier.built) takeOver(selection, earlier, earlier.built, isInPlace, changes);
  } catch (error) {
    if (isOtherPattern(error)) hasGained = true;
    else if (!hasCode(error, "breakdown", "not-finite", "unsupported", "limit-exceeded")) throw error;
  }
  if (hasGained && !selection.built)
    selection.note("The matrix has entries that the earlier one lacked, so the set-up started anew.");
}
