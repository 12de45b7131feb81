import { type FactorizationOptions, IcholError, type Ordering, type Scaling } from "@ichol/core";
import { type Check, describe, suggest, withMethod } from "@ichol/core/internal";
import { natural } from "@ichol/orderings";
import { diagonal, l1, l2, none } from "@ichol/scalings";
import { type Precision, precisionCheck } from "../object/create.js";

/** The options of every sparse factorization. */
export interface SparseFactorOptions extends FactorizationOptions {
  /** How L is stored. `"single"` holds less memory and rounds the preconditioner, not the answer. Default: `"double"`. */
  readonly precision?: Precision;
}

/**
 * Options whose ordering and scaling may also be names. A factorization knows the names of those whose code it holds
 * anyway. The others are passed as values, such as `rcm()`, so that a bundle holds only what the program uses.
 */
export type WithNames<Options, OrderingName = never, ScalingName = never> = Omit<Options, "ordering" | "scaling"> & {
  readonly ordering?: Ordering | "natural" | OrderingName | undefined;
  readonly scaling?: Scaling | "none" | ScalingName | undefined;
};

/** The functions that make plugins, by the plugins' names. */
type Makers<Plugin> = Readonly<Record<string, () => Plugin>>;

/** The scalings that share their code with `l2`. */
export const normScalings = { l2, l1, diagonal };
export type NormScalingName = "l2" | "l1" | "diagonal";

const builtInNames = {
  orderings: ["natural", "rcm", "amd", "sloan", "markowitz", "degree", "dissection"],
  scalings: ["none", "l2", "l1", "linf", "diagonal", "equilibration", "matching"],
};

function pluginCheck<Plugin>(
  kind: keyof typeof builtInNames,
  isPlugin: Check<Plugin>,
  fallback: Plugin,
  named: Makers<Plugin>,
): Check<Plugin> {
  return (value, argument) => {
    if (value === undefined) return fallback;
    if (typeof value !== "string") return isPlugin(value, argument);
    if (Object.hasOwn(named, value)) return named[value]();
    const remedy = builtInNames[kind].includes(value)
      ? `Write ${argument}: ${value}(), after import { ${value} } from "ichol" or "@ichol/${kind}".`
      : suggest(value, builtInNames[kind]);
    const message = `"${argument}" cannot be the name ${describe(value)} here. ${remedy}`;
    throw new IcholError("invalid-argument", message, { argument });
  };
}

/** The check of an ordering, or of "natural" or a name in `named`. */
export function orderingCheck(fallback: Ordering, named?: Makers<Ordering>): Check<Ordering> {
  return pluginCheck("orderings", withMethod<Ordering>("order"), fallback, { natural, ...named });
}

/** The check of a scaling, or of "none" or a name in `named`. */
export function scalingCheck(fallback: Scaling, named?: Makers<Scaling>): Check<Scaling> {
  return pluginCheck("scalings", withMethod<Scaling>("scale"), fallback, { none, ...named });
}

/** The checks of `SparseFactorOptions`, whose defaults are the natural order and no scaling. */
export function commonChecks(): { ordering: Check<Ordering>; scaling: Check<Scaling>; precision: Check<Precision> } {
  return { ordering: orderingCheck(natural()), scaling: scalingCheck(none()), precision: precisionCheck };
}
