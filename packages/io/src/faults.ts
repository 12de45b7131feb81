import { type ErrorCode, type ErrorDetails, IcholError } from "@ichol/core";

/** A fault in a file, as a sentence that `locate` completes by putting the file's name and the line before it. */
export function fault(code: ErrorCode, message: string, line?: number): IcholError {
  return new IcholError(code, message, line === undefined ? {} : { line });
}

export function invalid(message: string, line?: number): IcholError {
  return fault("invalid-file", message, line);
}

export function cutShort(where: string, line?: number): IcholError {
  return invalid(`the file is cut short: it ends ${where}.`, line);
}

export function complexMatrix(line?: number): IcholError {
  const readers = 'readComplexMatrix, readComplexVectors and "ichol solve" read complex values';
  const formats = "Matrix Market, Rutherford-Boeing, .mat and .npz files, and from tables";
  return fault(
    "unsupported",
    `the matrix is complex, but a real one is needed here. ${readers} from ${formats}.`,
    line,
  );
}

/** An option under both of its names, such as `"indexBase" (--index-base 0|1)`. */
export function setting(option: string, values?: string): string {
  const flag = `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  return `"${option}" (${values ? `${flag} ${values}` : flag})`;
}

/** The same error, with the option that settles it and the values to choose from in its details. */
export function settledBy(error: IcholError, option: string, choices: ErrorDetails["choices"]): IcholError {
  return new IcholError(error.code, error.message, { ...error.details, option, choices });
}

/** The values of the options that choose between readings of a file. */
export const readingChoices = {
  indexBase: [0, 1],
  layout: ["triplets", "dense", "edges", "abaqus", "numbered"],
  decimal: ["point", "comma"],
  firstRow: ["data", "heading"],
} as const;

/** A file that can be read in several ways. `doubt` is a sentence without its full stop. */
export function unclear(
  doubt: string,
  option: keyof typeof readingChoices,
  line?: number,
  choices: readonly (string | number)[] = readingChoices[option],
): IcholError {
  return settledBy(invalid(`${doubt}. Say which with ${setting(option, choices.join("|"))}.`, line), option, choices);
}

/** An error of ours for one that a stream or a library threw. Ours pass through. */
export function explained(cause: unknown, code: ErrorCode, explain: (reason: string) => string): IcholError {
  if (cause instanceof IcholError) return cause;
  return new IcholError(code, explain(cause instanceof Error ? cause.message : String(cause)), {}, { cause });
}

/** Does some work on a file, or on a member of an archive, and puts its name into any fault. */
export async function locate<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof RangeError && /allocat/i.test(error.message)) {
      throw new IcholError("out-of-memory", `${file}: there is not enough memory for it.`, { file }, { cause: error });
    }
    if (!(error instanceof IcholError)) throw error;
    const { code, details, message, cause } = error;
    const isLocated = details.file !== undefined;
    const place = isLocated || details.line === undefined ? file : `${file}, line ${details.line}`;
    const sentence = `${place}: ${message.replace(/^The /, "the ")}`;
    throw new IcholError(code, sentence, { ...details, file }, cause === undefined ? undefined : { cause });
  }
}
