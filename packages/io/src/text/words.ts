import type { IcholError } from "@ichol/core";
import { describe } from "@ichol/core/internal";
import { complexMatrix, fault, invalid } from "../faults.js";

/** Undoes typography: wide and invisible spaces, typeset minus signs and quotes, and full-width digits. */
export function plain(text: string): string {
  if (!/[^\t -~]/.test(text)) return text;
  return text
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replace(/[\u201c-\u201e]/g, '"')
    .replace(/[\u2018\u2019]/g, "'")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[^\S\t]/g, " ");
}

/** The parts of a line between blanks. */
export function words(text: string): string[] {
  return plain(text).match(/\S+/g) ?? [];
}

/** In characters. It keeps the work on a word small. */
export const longestNumber = 2 ** 16;

/**
 * The value of a decimal number, or NaN for any other word. As in Fortran, an exponent may have a D, and one of three
 * digits may have no letter.
 */
export function toNumber(word: string): number {
  if (word.length > longestNumber) return NaN;
  if (/^-?\d+(\.\d+)?(e[-+]\d+)?$/.test(word)) return Number(word); // Most words, several times quicker.
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i.test(word)) return Number(word.replace(/d/i, "e"));
  return /^[-+]?\d?\.\d+[-+][1-3]\d\d$/.test(word) ? Number(`${word.slice(0, -4)}e${word.slice(-4)}`) : NaN;
}

export const nonFinite = /^[-+]?(nan|inf|infinity|∞)$/i;

const unsigned = String.raw`(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?`;
const sum = new RegExp(`^\\(?(?:([-+]?${unsigned}) ?(?:\\+(?=-)|(?=[-+])))?([-+]? ?${unsigned})[ij]m?\\)?$`, "i");
const pair = new RegExp(`^\\(([-+]?${unsigned}), ?([-+]?${unsigned})\\)$`, "i");

/** The two parts of a cell such as "1-2i", NumPy's "(1-2j)", or "(1,-2)" of Fortran and C++. */
export function complexParts(cell: string): readonly [real: string, imaginary: string] | undefined {
  const match = cell.length < 200 && (sum.exec(cell) ?? pair.exec(cell));
  return match ? [match[1] ?? "0", match[2].replace(" ", "")] : undefined;
}

/** Says why a word is not a finite number. */
export function notANumber(word: string, line: number): IcholError {
  if (word.length > longestNumber) return invalid(`${describe(word.slice(0, 100))} is too long for a number.`, line);
  if (complexParts(word)) return complexMatrix(line);
  if (nonFinite.test(word) || !Number.isNaN(toNumber(word))) {
    return fault("not-finite", `${describe(word)} is not a finite number.`, line);
  }
  const advice = /^[-+]?\d*,\d+(e[-+]?\d+)?$/i.test(word) ? " The decimal mark must be a point here." : "";
  return invalid(`${describe(word)} is not a number.${advice}`, line);
}

export function readNumber(word: string, line: number): number {
  const value = toNumber(word);
  if (!Number.isFinite(value)) throw notANumber(word, line);
  return value;
}

/** Such as "1 column" or "2 columns". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The shortest text that reads back as the same bits. */
export function formatNumber(value: number): string {
  return value === 0 && 1 / value < 0 ? "-0" : String(value);
}
