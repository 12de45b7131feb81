// The product X·D·X̃ᵀ by which pivots update later columns, where D may have 2 × 2 blocks. X̃ is X, or its conjugate in a
// Hermitian matrix.
import { packedLength, subtractUpdate, widest } from "@ichol/cholesky/assembly";
import { blockRows, Doubles, high, Ints, low, packComplexRows, packRows, subtractStrip } from "@ichol/wasm/assembly";
import { Front } from "./front";
import { asDoubles, isComplex, isZero, minus, mirrored, partsOf, plus, times } from "./scalars";
import { Scratch } from "./scratch";

/** Updates of up to this many multiplications are made an entry at a time. */
const fewProducts = 24;

/** The doubles that the packed factors of an update take. @inline */
export function productLength(): i32 {
  return max(packedLength, widest * (widest + blockRows));
}

/** @inline */
function setWeight<Scalar>(to: Doubles, p: i32, weight: Scalar): void {
  if (isVector<Scalar>()) {
    to[8 * p] = low(weight);
    to[8 * p + 4] = high(weight);
  } else {
    to[4 * p] = weight;
  }
}

// prettier-ignore
/** Writes D·x̃ᵀ, for a row x of k columns of L, as one of the four columns of a packed tile. @inline */
export function packWeights<Numbers>(
  k: i32, x: Numbers, ldx: i32, d: Numbers, e: Numbers, hermitian: bool, to: Doubles,
): void {
  for (let p = 0; p < k; p++) {
    const first = mirrored(x[p * ldx], hermitian);
    if (isZero(e[p])) {
      setWeight(to, p, times(d[p], first));
      continue;
    }
    const second = mirrored(x[(p + 1) * ldx], hermitian);
    setWeight(to, p, plus(times(d[p], first), times(mirrored(e[p], hermitian), second)));
    setWeight(to, p + 1, plus(times(e[p], first), times(d[p + 1], second)));
    p++;
  }
}

/** @inline */
function placeOf(target: Ints, j: i32): i32 {
  return target ? target[j] : j;
}

// prettier-ignore
/** `subtractUpdate` for any D and either arithmetic. The k columns of X have at most `widest` parts. */
function subtractPacked<Numbers>(
  m: i32, n: i32, k: i32, X: Numbers, ldx: i32, d: Numbers, e: Numbers, target: Ints, C: Numbers, ldc: i32, S: Scratch,
): void {
  const parts = partsOf<Numbers>(), inner = parts * k, last = n - 1;
  const right = S.packed, left = right.from(widest * widest);
  for (let j = 0; j < n; j++) packWeights(k, X.from(j), ldx, d, e, S.hermitian, right.from((j & ~3) * inner + (j & 3)));
  let rows = target;
  if (isComplex<Numbers>() && target) {
    rows = S.partTarget;
    for (let i = 0; i < 2 * m; i++) rows[i] = 2 * target[i >> 1] + (i & 1);
  }
  // From here on a complex row counts as two real ones.
  for (let top = 0; top < parts * m; top += blockRows) {
    const end = min(top + blockRows, parts * m);
    if (isComplex<Numbers>()) packComplexRows((end - top) >> 1, k, X.from(top >> 1), ldx, left);
    else packRows(end - top, k, X.from(top), ldx, left);
    for (let j = 0, across = parts * ldc; j < n && parts * j < end; j += 4) {
      const i = max(top, parts * j), c0 = placeOf(target, j) * across;
      subtractStrip(
        n - j, end - i, inner, left.from((i - top) * inner), 4, 4 * inner, right.from(j * inner),
        asDoubles(C).from(rows ? c0 : c0 + i), placeOf(target, min(j + 1, last)) * across - c0,
        placeOf(target, min(j + 2, last)) * across - c0, placeOf(target, min(j + 3, last)) * across - c0,
        rows ? rows.from(i) : rows,
      );
    }
  }
}

// prettier-ignore
/** `subtractPivots` for a few 1 × 1 pivots. @inline */
function subtractEntries<Numbers>(
  m: i32, n: i32, k: i32, X: Numbers, ldx: i32, d: Numbers, target: Ints, C: Numbers, ldc: i32, hermitian: bool,
): void {
  for (let p = 0, x = X; p < k; p++, x = x.from(ldx)) {
    for (let j = 0; j < n; j++) {
      const column = C.from(target[j] * ldc), weight = times(d[p], mirrored(x[j], hermitian));
      for (let i = j; i < m; i++) column[target[i]] = minus(column[target[i]], times(x[i], weight));
    }
  }
}

// prettier-ignore
/**
 * Subtracts the first n ≤ `widest` columns of X·D·X̃ᵀ from the rows and columns `target` of C, or from its first ones if
 * that is null. X is the rows from `top` on of the front's pivots from `from` on.
 * @inline */
export function subtractPivots<Numbers>(
  F: Front, from: i32, top: i32, n: i32, target: Ints, C: Numbers, ldc: i32, S: Scratch,
): void {
  const ldx = F.height, m = ldx - top;
  while (from < F.pivots) {
    const X = changetype<Numbers>(F.block).from(top + from * ldx);
    const d = changetype<Numbers>(F.d).from(from), e = changetype<Numbers>(F.e).from(from);
    let k = min(F.pivots - from, widest / partsOf<Numbers>());
    if (F.hasPairs && !isZero(e[k - 1])) k--; // A 2 × 2 pivot stays whole.
    from += k;
    if (!F.hasPairs && target && (m as i64) * n * k <= fewProducts) {
      subtractEntries(m, n, k, X, ldx, d, target, C, ldc, S.hermitian);
    } else if (isComplex<Numbers>() || F.hasPairs) {
      subtractPacked(m, n, k, X, ldx, d, e, target, C, ldc, S);
    } else {
      subtractUpdate(m, n, k, asDoubles(X), ldx, asDoubles(d), target, asDoubles(C), ldc, S.packed);
    }
  }
}
