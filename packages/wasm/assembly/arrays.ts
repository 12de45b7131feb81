// Typed addresses. Each is a bare pointer with no length and no bounds check, and every accessor is inlined.

@unmanaged
export class Doubles {
  @inline @operator("[]") get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((i as usize) << 3));
  }
  @inline @operator("[]=") set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((i as usize) << 3), value);
  }
  /** The array that starts at element i. */
  @inline from(i: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((i as usize) << 3));
  }
  /** Elements i and i + 1. */
  @inline pair(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((i as usize) << 3));
  }
  @inline setPair(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((i as usize) << 3), value);
  }
  /** The lanes from element i on, as code that is written for `Floats` too calls them. */
  @inline vector(i: i32): v128 {
    return this.pair(i);
  }
  @inline setVector(i: i32, value: v128): void {
    this.setPair(i, value);
  }
  /** Element i in both lanes. */
  @inline splat(i: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((i as usize) << 3));
  }
  @inline clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (length as usize) << 3);
  }
  @inline copy(source: Doubles, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (length as usize) << 3);
  }
}

@unmanaged
export class Floats {
  @inline @operator("[]") get(i: i32): f32 {
    return load<f32>(changetype<usize>(this) + ((i as usize) << 2));
  }
  @inline @operator("[]=") set(i: i32, value: f32): void {
    store<f32>(changetype<usize>(this) + ((i as usize) << 2), value);
  }
  @inline from(i: i32): Floats {
    return changetype<Floats>(changetype<usize>(this) + ((i as usize) << 2));
  }
  /** Elements i and i + 1, as doubles. */
  @inline pair(i: i32): v128 {
    return f64x2.promote_low_f32x4(v128.load64_zero(changetype<usize>(this) + ((i as usize) << 2)));
  }
  /** Elements i … i + 3. */
  @inline vector(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((i as usize) << 2));
  }
  @inline setVector(i: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((i as usize) << 2), value);
  }
  /** Element i in all lanes. */
  @inline splat(i: i32): v128 {
    return v128.load32_splat(changetype<usize>(this) + ((i as usize) << 2));
  }
  @inline clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, (length as usize) << 2);
  }
}

@unmanaged
export class Ints {
  @inline @operator("[]") get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((i as usize) << 2));
  }
  @inline @operator("[]=") set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((i as usize) << 2), value);
  }
  @inline from(i: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((i as usize) << 2));
  }
  /** Elements i … i + 3. */
  @inline quad(i: i32): v128 {
    return v128.load(changetype<usize>(this) + ((i as usize) << 2));
  }
  @inline fill(value: i32, length: i32): void {
    for (let i = 0; i < length; i++) this[i] = value;
  }
  @inline copy(source: Ints, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (length as usize) << 2);
  }
}

/** The sum of the two lanes. @inline */
export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** Where part `part` of `parts` nearly equal parts of 0 … n − 1 starts. @inline */
export function partStart(part: i32, parts: i32, n: i32): i32 {
  return (((n as i64) * part) / parts) as i32;
}

/**
 * An engine optimizes a function only between its calls. So a long loop is a function of its own, which is called for so
 * many steps at a time, and is exported so that the compiler does not inline it.
 */
export const slice = 256;
