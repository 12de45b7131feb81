import { readFileSync } from "node:fs";
import { camelCase } from "./embed.js";

/** A TypeScript module that holds the text of a Python file, so that a bundle of its package needs no other file. */
export function embedPython(name: string, path: string): string {
  return `export const ${camelCase(name)}Python: string = ${JSON.stringify(readFileSync(path, "utf8"))};\n`;
}
