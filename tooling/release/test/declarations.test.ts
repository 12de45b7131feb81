import { join } from "node:path";
import ts from "typescript";
import oldest from "typescript-5.4";
import { expect, test } from "vitest";
import { libraries, root, writeFile } from "../src/workspace.js";

const entries = libraries.flatMap(({ folder, publicEntries }) =>
  publicEntries.map((entry) => join(folder, `dist/${entry}.d.ts`)),
);
const settings = {
  strict: true,
  noEmit: true,
  skipDefaultLibCheck: true,
  types: [],
  paths: { ichol: [join(root, "packages/ichol/dist/index.d.ts")] },
};

/** Compiles the entries and a program beside them, with a version of the compiler. */
function compile(compiler, code: string, more = {}) {
  const file = join(root, `.cache/programs/${compiler.version}.mts`);
  writeFile(file, code.replaceAll('"@ichol/', '"../../packages/').replace(/packages\/[\w-]+/g, "$&/dist/index.js"));
  const target = { target: compiler.ScriptTarget.ES2022, module: compiler.ModuleKind.NodeNext };
  const program = compiler.createProgram([...entries, file], { ...settings, ...target, ...more });
  const errors = compiler
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${compiler.flattenDiagnosticMessageText(messageText, "\n")}`);
  return { program, errors };
}

test("the types hold under TypeScript 5.4, and bytes do not become any", () => {
  const code = `
    import { writeVectors } from "@ichol/io";
    // @ts-expect-error
    export const text: string = await writeVectors([[1]]);`;
  expect(compile(oldest, code).errors).toEqual([]);
});

const { program, errors } = compile(
  ts,
  `import { prepare, solve } from "@ichol/auto";
  import type { SymmetricMatrix } from "@ichol/core";
  import { writeVectors } from "@ichol/io";
  declare const A: SymmetricMatrix;
  export const file = new Blob([await writeVectors([[1]])]);
  export const result: { advice?: string } = solve(A, [1], { rtol: undefined, fixed: { indices: [0], values: undefined } });
  export const options: Parameters<typeof solve>[2] = { rtol: 1 };
  solve(A, [1], { ties: [{ indices: [0], coefficients: [1], value: undefined }] });
  solve(A, [1], { rtol: "small" });
  prepare(A, { rtoll: 1 });`,
  { exactOptionalPropertyTypes: true },
);

test("an error in an option leads with that option, and not with plugins", () => {
  expect(errors.map((error) => error.split("\n").slice(0, 3).join(" "))).toEqual([
    expect.stringMatching(/SolveOptions.*'string' is not assignable to type 'number'/),
    expect.stringMatching(/SolveOptions.*Did you mean to write 'rtol'/),
  ]);
});

test("every option of every public function accepts undefined under exactOptionalPropertyTypes", () => {
  const checker = program.getTypeChecker();
  const [seen, options, strict] = [new Set<ts.Type>(), new Set<ts.Symbol>(), new Set<string>()];
  const membersOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
  const isOurs = (symbol: ts.Symbol) =>
    symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes("node_modules"));

  function check(type: ts.Type, at: string) {
    for (const option of membersOf(type).flatMap((member) => member.getProperties())) {
      if (!(option.flags & ts.SymbolFlags.Optional) || !isOurs(option)) continue;
      options.add(option);
      const allows = (member: ts.Type) =>
        member === checker.getUndefinedType() || member.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
      if (!membersOf(checker.getTypeOfSymbol(option)).some(allows)) strict.add(`${at}: ${option.name}`);
    }
  }

  /** Follows functions to their results, and objects to their methods. */
  function visit(type: ts.Type, at: string) {
    if (seen.has(type)) return;
    seen.add(type);
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      for (const parameter of signature.parameters)
        if (parameter.name === "options") check(checker.getTypeOfSymbol(parameter), at);
      visit(checker.getAwaitedType(signature.getReturnType()) ?? type, `${at}()`);
    }
    for (const member of type.getProperties().filter(isOurs))
      visit(checker.getTypeOfSymbol(member).getNonNullableType(), `${at}.${member.name}`);
  }

  for (const entry of entries) {
    for (const named of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))) {
      const symbol = named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
      if (symbol.flags & ts.SymbolFlags.Value) visit(checker.getTypeOfSymbol(symbol), named.name);
      else if (named.name.endsWith("Options")) check(checker.getDeclaredTypeOfSymbol(symbol), named.name);
    }
  }
  expect(options.size).toBeGreaterThan(200);
  expect([...strict]).toEqual([]);
});
