import { completeCost } from "@ichol/cholesky/internal";
import type { Analysis, Estimate, Method, SymmetricMatrix } from "@ichol/core";
import { Model } from "@ichol/model/internal";
import { withWorkspace } from "@ichol/wasm/internal";
import { analyze } from "../analysis.js";
import { plannedBytes } from "../memory.js";
import { inStages, ldlMethod, withPivoting } from "../method.js";
import { type LdlOptions, readSettings } from "../options.js";
import { ComplexFactor } from "./factor.js";
import { readRealForm } from "./matrix.js";

/** Complex arithmetic needs half the memory and half the work of a factor of the real form. */
function halved(estimate: Estimate): Estimate {
  return { ...estimate, bytes: estimate.bytes / 2, setup: estimate.setup / 2, application: estimate.application / 2 };
}

function analyzeComplex(realForm: SymmetricMatrix, options: LdlOptions | undefined, hermitian: boolean): Analysis {
  const settings = readSettings("ldl", options);
  return withWorkspace((workspace) => {
    const { sizes } = readRealForm(workspace, realForm);
    const symbolic = analyze(new Model(sizes, {}), settings);
    const bytes = plannedBytes(workspace, { n: sizes.n, entries: sizes.values.length }, symbolic.shape, 2);
    const extent = { n: sizes.n, entries: 2 * symbolic.entries, flops: 4 * symbolic.flops };
    return {
      estimate: withPivoting(completeCost(extent, bytes)),
      factor: () => ComplexFactor.of(realForm, { ...settings, symbolic, hermitian }),
    };
  }, settings.threads);
}

/** `ldlMethod` for the real form of a complex matrix, which it factors in complex arithmetic. Its factor is not saved. */
export function complexLdlMethod(symmetry: "hermitian" | "symmetric"): Method<LdlOptions> {
  const analysis = (A: SymmetricMatrix, options?: LdlOptions): Analysis =>
    analyzeComplex(A, options, symmetry === "hermitian");
  return {
    ...ldlMethod,
    ...inStages(analysis, halved),
    factor: (A, options) => analysis(A, options).factor("indefinite"),
    save: undefined,
    load: undefined,
  };
}
