// A Hermitian pencil is solved in its real form, where unknown i becomes 2i and 2i + 1.
import type { Tie } from "@ichol/auto";
import { readTies } from "@ichol/auto/internal";
import { type ComplexMatrix, type ComplexVector, IcholError, type SymmetricMatrix } from "@ichol/core";
import { realForm, toGeneral } from "@ichol/sparse";
import { readComplexArray } from "@ichol/sparse/internal";
import { guessesIn, isComplex, type Settings } from "./options.js";
import { readFixed } from "./pencil/fixed.js";
import { readMass, requireOrder } from "./pencil/mass.js";
import type { EigenResult } from "./result.js";
import { solvePencil } from "./solution.js";
import { leastRemainder } from "./twins.js";

function hermitianForm(A: ComplexMatrix, argument: string): ReturnType<typeof realForm> {
  const form = realForm(A);
  if (form.symmetry === "hermitian") return form;
  const message = `"${argument}" is complex symmetric, but it must be Hermitian for its eigenvalues to be real.`;
  throw new IcholError("unsupported", message, { argument });
}

function massForm(mass: unknown, n: number): SymmetricMatrix {
  if (isComplex(mass)) {
    const M = hermitianForm(mass, "mass").matrix;
    requireOrder("mass", M.n / 2, n);
    return M;
  }
  const real = toGeneral(readMass(mass, n));
  return realForm({ real, imaginary: { ...real, values: new Float64Array(real.values.length) } }).matrix;
}

/** Each tie holds for the real parts and for the imaginary ones. */
function tiesOfParts(ties: readonly Tie[], n: number): Tie[] {
  readTies(ties, n);
  return ties.flatMap(({ indices, coefficients }) =>
    [0, 1].map((part) => ({ indices: Array.from(indices, (i) => 2 * i + part), coefficients })),
  );
}

/** The multiple of v by a number of modulus 1 whose largest entry is real and positive. */
function withFixedPhase({ real, imaginary }: ComplexVector): ComplexVector {
  const square = (i: number): number => real[i] ** 2 + imaginary[i] ** 2;
  const largest = real.reduce((best, _, i) => (square(i) > square(best) ? i : best), 0);
  const modulus = Math.hypot(real[largest], imaginary[largest]);
  const [c, s] = [real[largest] / modulus, imaginary[largest] / modulus];
  return {
    real: real.map((x, i) => c * x + s * imaginary[i] + 0),
    imaginary: imaginary.map((y, i) => (i === largest ? 0 : c * y - s * real[i] + 0)),
  };
}

export function complexEigenpairs(A: ComplexMatrix, settings: Settings): EigenResult<ComplexVector> {
  const form = hermitianForm(A, "K");
  const n = form.matrix.n / 2;
  const { count, mass, rtol, blockSize, ties, onIteration } = settings;
  const doubled: Settings = {
    ...settings,
    count: 2 * count,
    // Taking the twins out of the result magnifies its residuals.
    rtol: rtol * Math.sqrt(leastRemainder(2 * count)),
    fixed: [...readFixed(settings.fixed, n)].flatMap((i) => [2 * i, 2 * i + 1]),
    ties: ties && tiesOfParts(ties, n),
    x0: guessesIn(settings.x0).flatMap(([guess, name]) => {
      const { real, imaginary } = readComplexArray(guess, name, n);
      return [
        { real, imaginary },
        { real: imaginary.map((y) => -y), imaginary: real },
      ].map((x) => form.unknowns(x));
    }),
    blockSize: 2 * (blockSize ?? 1),
    coordinates: undefined,
    nearNullSpace: undefined,
    onIteration: onIteration && ((progress) => onIteration({ ...progress, converged: progress.converged >> 1 })),
  };
  const M = mass === undefined ? undefined : massForm(mass, n);
  const result = solvePencil(doubled, () => ({ kind: "complex", K: form.matrix, M }));
  return { ...result, vectors: result.vectors.map((v) => withFixedPhase(form.solution(v))) };
}
