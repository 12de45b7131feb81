import { existsSync, fstatSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { flagName, type Flags, type FlagValues, usageError } from "../flag.js";

export function isStandardOutput(path: string): boolean {
  return path === "-" || path === "/dev/stdout";
}

/**
 * The same for all names of one file, links included. A device such as /dev/null has none, since it can be shared.
 * "-" is the file from which standard input is redirected.
 */
function identityOf(path: string): string | undefined {
  try {
    const file = path === "-" ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return file.isFile() ? `${file.dev} ${file.ino || resolve(path)}` : undefined;
  } catch {
    return resolve(path);
  }
}

export function isSameFile(path: string, other: string): boolean {
  const identity = identityOf(path);
  return path === other || (identity !== undefined && identity === identityOf(other));
}

/** The files that a command line writes. None may be an input, or be written twice. */
export function checkOutputs(flags: Flags, operand: string, values: FlagValues<Flags>): string[] {
  const given = Object.entries(values).flatMap(([key, value]) => [value].flat().map((item) => [key, String(item)]));
  const outputs = given.flatMap(([key, value]) => flags[key].writes?.(value).map((path) => ({ key, path })) ?? []);
  const inputs = [operand, ...given.filter(([key, value]) => flags[key].isInput?.(value)).map(([, path]) => path)];
  const files = inputs.filter((path) => path === "-" || existsSync(path));
  const uses = new Map(files.map((path) => [identityOf(path), "an input"]));
  for (const { key, path } of outputs) {
    const identity = isStandardOutput(path) ? "-" : identityOf(path);
    const use = identity && uses.get(identity);
    if (use) throw usageError(`"${flagName(key)}" cannot write to ${path}, which is also ${use}. Choose another name.`);
    uses.set(identity, `the output of "${flagName(key)}"`);
  }
  return outputs.map(({ path }) => path);
}
