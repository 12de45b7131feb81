// The readers, which are loaded only when a command is given a file.
import * as io from "@ichol/io";
import * as mixed from "@ichol/io/internal";
import { type FlagValues, valuesOf } from "../flag.js";
import { fileFlags } from "../shared-flags.js";
import { readSource } from "./source.js";

export type FileValues = FlagValues<typeof fileFlags>;

function readOptionsOf({ variable, indexBase, layout, decimal, firstRow }: Partial<FileValues>): io.ReadOptions {
  return { variable, indexBase, layout, decimal, firstRow };
}

export function generalFrom(operand: string, flags: Partial<FileValues>): ReturnType<typeof io.readMatrix> {
  return readSource(operand, readOptionsOf(flags), io.readMatrix);
}

export function symmetricFrom(operand: string, flags: FileValues): ReturnType<typeof io.readSymmetric> {
  return readSource(operand, valuesOf(fileFlags, flags), io.readSymmetric);
}

export function generalOrComplexFrom(operand: string, flags: FileValues): ReturnType<typeof mixed.readAnyMatrix> {
  return readSource(operand, readOptionsOf(flags), mixed.readAnyMatrix);
}

export function symmetricOrComplexFrom(operand: string, flags: FileValues): ReturnType<typeof mixed.readAnySymmetric> {
  return readSource(operand, { ...valuesOf(fileFlags, flags), eliminatesRows: true }, mixed.readAnySymmetric);
}

export function squareOrComplexFrom(operand: string, flags: FileValues): ReturnType<typeof mixed.readAnySquare> {
  return readSource(operand, { ...valuesOf(fileFlags, flags), eliminatesRows: true }, mixed.readAnySquare);
}

export function vectorsFrom(
  operand: string,
  { variable, indexBase, decimal, use }: Partial<FileValues> & { readonly use?: mixed.VectorUse },
): Promise<mixed.AnyVector[]> {
  return readSource(operand, { variable, indexBase, decimal, use }, mixed.readAnyVectors);
}
