// How a caller hands its model to a method, so that nothing is computed twice. The key is a symbol: a copy of the options
// keeps it, and the check for unknown options does not see it.
import type { SymmetricMatrix } from "@ichol/core";
import { type Given, Model } from "./model.js";

const modelKey = /* @__PURE__ */ Symbol("model");

/** A copy of the options that carries the model. */
export function withModel<Options extends object>(options: Options, model: Model): Options {
  return { ...options, [modelKey]: model };
}

function carriedBy(options?: object): Model | undefined {
  return (options as { [modelKey]?: Model } | undefined)?.[modelKey];
}

/** The options, with the model that `source` carries, if it has one. */
export function withModelOf<Options extends object>(source: object, options: Options): Options {
  const model = carriedBy(source);
  return model ? withModel(options, model) : options;
}

/** The model that the options carry, if it is that of A. Otherwise a new one, as the options describe it. */
export function modelOf(A: SymmetricMatrix, options?: object): Model {
  const carried = carriedBy(options);
  return carried?.matrix === A ? carried : new Model(A, (options ?? {}) as Given);
}
