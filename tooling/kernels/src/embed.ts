import type { Compiled } from "./compile.js";

/** The declaration of each exported function of the sources, as JavaScript sees it: every argument is a number. */
function signatures(sources: readonly string[]): Map<string, string> {
  const code = sources.join("\n").replace(/\/\*[^]*?\*\/|\/\/.*/g, "");
  const found = new Map<string, string>();
  for (const [, name, list, result] of code.matchAll(/export function (\w+)\(([^)]*)\): (\w+)/g)) {
    const parameters = [...list.matchAll(/(\w+): (\w+)/g)].map(
      ([, parameter, type]) => `${parameter}: ${type === "bool" ? "boolean | number" : "number"}`,
    );
    if (!found.has(name))
      found.set(name, `${name}(${parameters.join(", ")}): ${result === "void" ? "void" : "number"};`);
  }
  return found;
}

/** Bytes as printable text, which `decodeBytes` in packages/wasm/src/modules.ts explains and reads. */
export function encodeBytes(bytes: Uint8Array): string {
  const spell = (byte: number): string => ["", "{", "|"][Math.floor(byte / 88)] + String.fromCharCode(35 + (byte % 88));
  return Array.from(bytes, spell).join("");
}

export function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** A TypeScript module that holds a compiled kernel, the types of its functions and the layouts of its records. */
export function embed(name: string, { binary, sources, layouts }: Compiled, fused?: Uint8Array): string {
  const variable = `${camelCase(name)}Kernels`;
  const type = variable[0].toUpperCase() + variable.slice(1);
  const declared = signatures(sources);
  const members = WebAssembly.Module.exports(new WebAssembly.Module(binary))
    .filter(({ kind }) => kind === "function")
    .map(({ name }) => `  ${declared.get(name) ?? `${name}(...args: number[]): number;`}`);
  const records = [...layouts].map(
    ([name, layout]) =>
      `export const ${name[0].toLowerCase()}${name.slice(1)}Layout = ${JSON.stringify(layout)} as const;`,
  );
  return [
    `export interface ${type} {`,
    ...members,
    "}",
    "",
    `export const ${variable}: { readonly text: string; readonly fusedText?: string; readonly exports?: ${type} } = {`,
    `  text: ${JSON.stringify(encodeBytes(binary))},`,
    ...(fused ? [`  fusedText: ${JSON.stringify(encodeBytes(fused))},`] : []),
    "};",
    ...records,
    "",
  ].join("\n");
}
