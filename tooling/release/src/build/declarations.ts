// Gives each package the declarations that one run of the type checker has written for all of them. Bundling them,
// package by package and format by format, takes ten times as long.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { withoutBufferArguments, withUndefinedOptions } from "./portable.js";
import { libraries, type Published, root, writeFile } from "../workspace.js";

/** Copies the declarations of a module such as "index", and of those of its package that it imports, as ESM and CommonJS. */
function copy(library: Published, module: string, done: Set<string>): void {
  if (done.has(module)) return;
  done.add(module);
  const written = readFileSync(
    join(root, ".cache/declarations/packages", library.shortName, `src/${module}.d.ts`),
    "utf8",
  );
  const text = withUndefinedOptions(withoutBufferArguments(written));
  const relativeImports = /(?<=from |import\()"(\.[^"]+)\.js"/g;
  writeFile(join(library.folder, `dist/${module}.d.ts`), text);
  writeFile(join(library.folder, `dist/${module}.d.cts`), text.replace(relativeImports, '"$1.cjs"'));
  for (const [, path] of text.matchAll(relativeImports)) copy(library, posix.join(posix.dirname(module), path), done);
}

for (const library of libraries) {
  const done = new Set<string>();
  for (const entry of library.entries) copy(library, entry, done);
}
