import { IcholError } from "@ichol/core";

/** A compiled kernel, as the build embeds it. `exports` carries only the type. */
export interface KernelModule<Exports> {
  /** Its bytes, as `decodeBytes` reads them. */
  readonly text: string;
  /** The same kernel with a fused multiply-add, for runtimes that have relaxed SIMD. */
  readonly fusedText?: string;
  /** In the build for workerd, which compiles only what a program imports. */
  readonly precompiled?: WebAssembly.Module;
  readonly exports?: Exports;
}

const compiled = {
  shared: new WeakMap<object, WebAssembly.Module>(),
  plain: new WeakMap<object, WebAssembly.Module>(),
};

/**
 * A byte below 88, as most of a kernel's are, is one character from "#" to "z". A "{" before it adds 88, and a "|" 176.
 * Unlike in base64, a byte is always spelled the same, so that gzip makes the text a quarter smaller.
 */
function decodeBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 35;
    if (digit < 88) bytes[length++] += digit;
    else bytes[length] = 88 * (digit - 87);
  }
  return bytes.subarray(0, length);
}

/** Whether the runtime accepts a module whose one function is f64x2.relaxed_madd. */
export function hasRelaxedSimd(): boolean {
  const types = [1, 6, 1, 96, 1, 123, 1, 123, 3, 2, 1, 0];
  const code = [10, 13, 1, 11, 0, 32, 0, 32, 0, 32, 0, 253, 135, 2, 11];
  return WebAssembly.validate(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0, ...types, ...code));
}

/** A module's bytes. The variant for shared memory differs in one bit, in the limits of the memory that it imports. */
export function moduleBytes(module: KernelModule<unknown>, shared: boolean): Uint8Array<ArrayBuffer> {
  const bytes = decodeBytes(module.fusedText && hasRelaxedSimd() ? module.fusedText : module.text);
  if (!shared) return bytes;
  const memoryImport = "\x03env\x06memory\x02";
  const isAt = (i: number): boolean =>
    String.fromCharCode(...bytes.subarray(i, i + memoryImport.length)) === memoryImport;
  let at = bytes.indexOf(3);
  while (at >= 0 && !isAt(at)) at = bytes.indexOf(3, at + 1);
  if (at >= 0) bytes[at + memoryImport.length] |= 0b10;
  return bytes;
}

function compile(module: KernelModule<unknown>, shared: boolean): WebAssembly.Module {
  if (module.precompiled) return module.precompiled;
  const bytes = moduleBytes(module, shared);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const remedy = WebAssembly.validate(bytes)
      ? `Under a Content-Security-Policy, add 'wasm-unsafe-eval' to script-src. On workerd, bundle with the export condition "workerd".`
      : "ichol needs WebAssembly with SIMD and atomics.";
    const message = `WebAssembly could not be compiled here. ${remedy} The runtime said: ${String(cause)}`;
    throw new IcholError("unsupported", message, {}, { cause });
  }
}

export function instantiate<Exports>(
  module: KernelModule<Exports>,
  memory: WebAssembly.Memory,
  shared: boolean,
): Exports {
  const cache = shared ? compiled.shared : compiled.plain;
  const code = cache.get(module) ?? compile(module, shared);
  cache.set(module, code);
  return new WebAssembly.Instance(code, { env: { memory } }).exports as Exports;
}
