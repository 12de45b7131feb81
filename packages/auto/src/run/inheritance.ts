// A preconditioner for new values, from the one that was made for the old ones.
import { isOtherPattern } from "@ichol/factor/internal";
import { entriesOf } from "@ichol/sparse/internal";
import { type BuiltPreconditioner, hasCode, inspect, rebuild } from "./build.js";
import type { Selection } from "./selection.js";

function takeOver(selection: Selection, earlier: Selection, built: BuiltPreconditioner, isInPlace: boolean): void {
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
  const make = (): BuiltPreconditioner =>
    action === "stay" ? inspect(selection, candidate, M, true) : rebuild(selection, candidate, M);
  selection.adopt(index, old.hasStandIn ? [candidate, same] : [candidate], make);
}

/** Gives a selection an earlier one's preconditioner, as it is or made again, if the policy agrees. Else it starts anew. */
export function inherit(selection: Selection, earlier: Selection, isInPlace = false): void {
  let hasGained = entriesOf(selection.A) > entriesOf(earlier.A);
  try {
    if (earlier.built) takeOver(selection, earlier, earlier.built, isInPlace);
  } catch (error) {
    if (isOtherPattern(error)) hasGained = true;
    else if (!hasCode(error, "breakdown", "not-finite", "unsupported", "limit-exceeded")) throw error;
  }
  if (hasGained && !selection.built)
    selection.note("The matrix has entries that the earlier one lacked, so the set-up started anew.");
}
