// Records: the instances of a kernel's classes, which JavaScript writes and reads by the names of their fields.

type FieldType = "Int8" | "Uint8" | "Int16" | "Uint16" | "Int32" | "Uint32" | "Float32" | "Float64";

/** Where the fields of a class lie. For a class `Name`, the build puts `nameLayout` beside the kernel that uses it. */
export interface RecordLayout<Field extends string> {
  readonly bytes: number;
  readonly fields: Readonly<Record<Field, readonly [type: FieldType, offset: number]>>;
}

/** A value for each field. An address is a number, and 0 is the null address. */
export type RecordValues<Field extends string> = Readonly<Record<Field, number | boolean>>;

export function writeFields<Field extends string>(
  view: DataView,
  { fields }: RecordLayout<Field>,
  values: Partial<RecordValues<Field>>,
): void {
  for (const name in fields) {
    const field = fields[name];
    if (values[name] !== undefined) view[`set${field[0]}`](field[1], Number(values[name]), true);
  }
}

export function readFields<Field extends string>(
  view: DataView,
  { fields }: RecordLayout<Field>,
): Record<Field, number> {
  const values = {} as Record<Field, number>;
  for (const name in fields) values[name] = view[`get${fields[name][0]}`](fields[name][1], true);
  return values;
}
