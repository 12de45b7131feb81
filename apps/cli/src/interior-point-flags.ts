import { count, limit, nonNegative, positive } from "@ichol/core/internal";
import { type InteriorPointOptions, linSaigal } from "@ichol/sdp";
import { bytesFlag, choiceFlag, type FlagValues, grouped, numberFlag, switchFlag, valuesOf } from "./flag.js";
import { oneThreadFlags } from "./shared-flags.js";

const optionFlags = {
  ...grouped("Interior-point method", {
    rtol: numberFlag(nonNegative, "the gap and infeasibilities to reach (default: 1e-6, for qap 1e-4)"),
    settleTolerance: numberFlag(nonNegative, "also stop when a step changes the bound by less than this share"),
    maxIterations: numberFlag(count, "give up after this many iterations (default: 100)"),
    step: choiceFlag(["mehrotra", "lin-saigal"], "the rule for targets and step lengths (default: mehrotra)"),
    start: numberFlag(positive, "start from this multiple of the identity (default: from the data)"),
  }),
  ...grouped("Schur system", {
    schur: choiceFlag(["auto", "direct", "matrix-free"], "how to solve it (default: auto, by --max-memory)"),
    maxMemory: bytesFlag("the most memory for its factor, such as 500M (default: 1G, for qap 64M)"),
    preconditioner: choiceFlag(
      ["auto", "jacobi", "icf"],
      "of a matrix-free run (default: auto, which is jacobi and then icf; for qap jacobi)",
    ),
    fill: numberFlag(limit, "entries per column of the incomplete factor (default: 10·∛m)"),
    maxCgIterations: numberFlag(count, "the limit of each matrix-free solve (default: m^(2/3), and at least 400)"),
  }),
};

/** The flags that `sdp` and `qap` share. */
export const interiorPointFlags = {
  ...optionFlags,
  linSaigal: switchFlag("use the step, preconditioners, tolerances and stopping rule of Lin and Saigal's paper"),
  quiet: switchFlag("print no line for each iteration"),
  ...oneThreadFlags,
};

/** The library's options. A flag that is given overrides the paper's setting. */
export function interiorPointOptions(flags: FlagValues<typeof interiorPointFlags>): InteriorPointOptions {
  const given = Object.entries(valuesOf(optionFlags, flags)).filter(([, value]) => value !== undefined);
  return { ...(flags.linSaigal && linSaigal), ...Object.fromEntries(given) };
}
