// The layouts of the classes that kernels take as records, as the compiler itself has laid them out.
import type { Class, ClassPrototype, Program, PropertyPrototype } from "assemblyscript";

/** The name that `DataView` has for each type of AssemblyScript. Any other field is an address, and so a `Uint32`. */
const viewTypes: Readonly<Record<string, string | undefined>> = {
  bool: "Uint8",
  i8: "Int8",
  u8: "Uint8",
  i16: "Int16",
  u16: "Uint16",
  i32: "Int32",
  isize: "Int32",
  f32: "Float32",
  f64: "Float64",
};

/** What `RecordLayout` in packages/wasm/src/records.ts describes. */
export interface Layout {
  readonly bytes: number;
  readonly fields: Readonly<Record<string, readonly [type: string, offset: number]>>;
}

function layoutOf(program: Program, { members, nextMemoryOffset }: Class): Layout {
  const fields: Record<string, [string, number]> = {};
  for (const [name, member] of members ?? []) {
    if (!(member as PropertyPrototype).isField) continue;
    const field = program.resolver.resolveProperty(member as PropertyPrototype);
    if (!field) continue;
    const type = viewTypes[field.type.toString()] ?? (field.type.byteSize === 4 ? "Uint32" : undefined);
    // JavaScript's numbers cannot hold a vector or a 64-bit integer, so those fields are left to the kernel.
    if (type) fields[name] = [type, field.memoryOffset];
  }
  return { bytes: nextMemoryOffset, fields };
}

/** The layout of each class that has fields, by its name. Of two with one name, that under `ownFolder` is taken. */
export function findLayouts(program: Program, ownFolder: string): Map<string, Layout> {
  const isOwn = ({ internalName }: ClassPrototype): number => Number(internalName.startsWith(ownFolder));
  const classes = [...program.elementsByName.values()]
    .filter((element): element is ClassPrototype => "instanceMembers" in element)
    .filter(({ internalName, typeParameterNodes }) => !internalName.startsWith("~lib") && !typeParameterNodes?.length)
    .sort((a, b) => isOwn(a) - isOwn(b));
  const layouts = new Map<string, Layout>();
  for (const prototype of classes) {
    const resolved = program.resolver.resolveClass(prototype, null);
    if (resolved?.nextMemoryOffset) layouts.set(prototype.name, layoutOf(program, resolved));
  }
  return layouts;
}
