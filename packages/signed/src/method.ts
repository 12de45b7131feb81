import type { Estimate, Method } from "@ichol/core";
import { describeStabilization, limitedMethod, sizeOption } from "@ichol/factor/internal";
import { signed, type SignedOptions, signedStorage } from "./signed.js";

/**
 * The estimate of a limited-memory factor, with what a saddle point adds. The ordering and the search for two shifts
 * multiply the set-up, GMRES works on a long basis, and the iterations grow as the width of a plane mesh does.
 */
function forSaddlePoint(n: number, estimate: Estimate): Estimate {
  const { setup, application, strength } = estimate;
  const iterationsPerDigit = Math.max(150, Math.sqrt(n)) / strength;
  return { ...estimate, setup: 2.5 * setup, application: application + 15 * n, iterationsPerDigit };
}

function describeSigned(): Method<SignedOptions> {
  const method: Method<SignedOptions> = {
    name: "signed",
    help: "the signed limited-memory factor of HSL MI30, for saddle-point matrices",
    factor: signed,
    options: {
      ...describeStabilization(),
      constraintShift: sizeOption("the first shift to try on the constraint rows", 0),
    },
    receives: ["ordering", "scaling", "constraints"],
    suits: ({ kind }) => kind === "saddle-point",
  };
  const limited = limitedMethod(method, signedStorage, [
    { fill: 10, strength: 8 },
    { fill: 30, strength: 20 },
  ]);
  return {
    ...limited,
    propose: (A, ...rest) =>
      (limited.propose?.(A, ...rest) ?? []).map((way) => ({ ...way, estimate: forSaddlePoint(A.n, way.estimate) })),
  };
}

/** The description of `signed`. */
export const signedMethod: Method<SignedOptions> = /* @__PURE__ */ describeSigned();
