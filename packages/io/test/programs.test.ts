// Files as PETSc, SciPy, MATLAB and CalculiX write them.
import { readComplexMatrix, readComplexVectors, readMatrix, readSymmetric, readVectors } from "@ichol/io";
import { readAnySymmetric } from "@ichol/io/internal";
import { toDense } from "@ichol/sparse";
import { describe, expect, test } from "vitest";
import { bigEndian, doubles, longs, mat5, npy, scipySparse, zip64 } from "./binary-files.js";
import { join, lines, readDense, refusal } from "./files.js";

describe("PETSc", () => {
  const K = [
    [9, 1, 0, 2, 0, 0],
    [1, 8, 3, 0, 0, 0],
    [0, 3, 7, 0, 0, 4],
    [2, 0, 0, 6, 0, 0],
    [0, 0, 0, 0, 5, 0],
    [0, 0, 4, 0, 0, 9],
  ];

  /** A binary file with the places that `isStored` chooses, zeros too. */
  function binary(rows: number[][], isStored: (i: number, j: number) => boolean) {
    const places = rows.map((row, i) => row.flatMap((_, j) => (isStored(i, j) ? [j] : [])));
    const header = [1211216, 6, 6, places.flat().length, ...places.map(({ length }) => length), ...places.flat()];
    return join(
      bigEndian.ints(...header),
      bigEndian.doubles(...places.flatMap((row, i) => row.map((j) => rows[i][j]))),
    );
  }

  test.each([2, 3])("SBAIJ with blocks of %d is half of a symmetric matrix", async (size) => {
    const file = binary(K, (i, j) => Math.floor(i / size) <= Math.floor(j / size));
    for (const stored of [undefined, "upper"] as const) {
      expect(toDense(await readAnySymmetric(file, { stored, eliminatesRows: true }))).toEqual(K);
    }
    expect((await refusal(readSymmetric(file, { stored: "full" }))).code).toBe("not-symmetric");
  });

  test("rows that were replaced in a matrix of whole blocks are still taken as such", async () => {
    const replaced = K.map((row, i) => (i < 3 ? row : row.map((_, j) => Number(i === j))));
    const A = await readAnySymmetric(
      binary(replaced, () => true),
      { eliminatesRows: true },
    );
    expect(A).toHaveProperty("eliminated.rows", Int32Array.of(3, 5));
  });

  test.each([
    lines(
      "Mat Object: 3 MPI processes",
      "  type: mpiaij",
      "  row 0:   (0, 3.)    (1, -2.)   ",
      "  row 1:   (0, -2.)    (1, 7.)   ",
    ),
    lines(
      "%Mat Object: 3 MPI processes",
      "%  type: mpiaij",
      "  % Size = 2 2 ",
      "  zzz = zeros(4,3);",
      "  zzz = [",
      "  1 1 3",
      "  1 2 -2",
      "  2 1 -2",
      "  2 2 7",
      "  ];",
      " Mat_0 = spconvert(zzz);",
    ),
  ])("an indented view is read (%#)", async (text) => expect((await readDense(text)).flat()).toEqual([3, -2, -2, 7]));
});

describe("SciPy", () => {
  const data = npy("<f8", [3], doubles(4, 1, 3));
  const indices = (shape: number[], ...numbers: number[]) => npy("<i8", shape, longs(...numbers));

  test("coords are rows and columns", async () => {
    const file = scipySparse("coo", [2, 3], { coords: indices([2, 3], 0, 0, 1, 0, 2, 1), data });
    expect((await readDense(file)).flat()).toEqual([4, 0, 1, 0, 3, 0]);
  });

  test.each([
    ["coo", { "coords.npy": indices([1, 3], 0, 2, 3) }],
    ["csr", { "indptr.npy": indices([2], 0, 3), "indices.npy": indices([3], 0, 2, 3) }],
  ])("a sparse %s array of one dimension is a vector", async (format, arrays) => {
    const file = zip64({
      "format.npy": npy("|S3", [], format),
      "shape.npy": indices([1], 5),
      "data.npy": data,
      ...arrays,
    });
    expect(await readVectors(file)).toEqual([Float64Array.of(4, 0, 1, 3, 0)]);
  });
});

test.each([2, 9])(
  "a stored false in MATLAB's logical matrix is 0, with its bytes labelled as type %d",
  async (type) => {
    const file = mat5.file(mat5.logical("L", [2, 2], [0, 1, 1], [0, 2, 3], type, Uint8Array.of(1, 0, 1)));
    expect((await readDense(file)).flat()).toEqual([1, 0, 0, 1]);
  },
);

test.each(["job.sti", "JOB.MAS"])("CalculiX's %s is the upper triangle", async (name) => {
  const text = lines("1 1  4.0000000000000e+00", "1 2 -1.0000000000000e+00", "2 2  3.0000000000000e+00");
  expect(toDense(await readSymmetric(text, { name })).flat()).toEqual([4, -1, -1, 3]);
  expect((await readDense(text, { name })).flat()).toEqual([4, -1, -1, 3]);
});

describe("complex tables", () => {
  const entries = [
    [1, 1, 5, 0],
    [2, 1, 1, -2],
    [1, 2, 1, 2],
    [2, 2, 6, 0],
    [3, 3, 7, 0.5],
  ];
  const signed = (value: number) => (value < 0 ? `${value}` : `+${value}`);

  test.each([
    ["", ([i, j, re, im]) => `${i} ${j} ${re} ${im}`],
    ["row,col,real,imag", (entry) => entry.join()],
    ["Im;Re;j;i", (entry) => entry.toReversed().join(";")],
    ["", ([i, j, re, im]) => `${i},${j},${re}${im ? `${signed(im)}i` : ""}`],
    ["", ([i, j, re, im]) => ` (${i}+0j)  (${j}+0j)  (${re}${signed(im)}j)`],
    ["", ([i, j, re, im]) => `${i} ${j} (${re},${im})`],
  ])("triplets are read (%#)", async (heading, write) => {
    const text = lines(heading, ...entries.map(write));
    const { real, imaginary } = await readComplexMatrix(text);
    expect([real, imaginary].map((part) => toDense(part).flat())).toEqual([
      [5, 1, 0, 1, 6, 0, 0, 0, 7],
      [0, 2, 0, -2, 0, 0, 0, 0, 0.5],
    ]);
    expect((await refusal(readSymmetric(text))).message).toContain("the matrix is complex");
  });

  test("four rows of four are asked about, and a real reader warns of them", async () => {
    const text = lines(...entries.slice(0, 4).map((entry) => entry.join(" ")));
    expect((await refusal(readComplexMatrix(text))).details.option).toBe("layout");
    expect((await readComplexMatrix(text, { layout: "triplets" })).real.rows).toBe(2);
    const warnings: string[] = [];
    await readMatrix(text, { onRead: (reading) => warnings.push(...reading.warnings) });
    expect(warnings).toEqual([expect.stringContaining("complex entries")]);
  });

  test.each([lines("node,real,imag", "1,3,-1", "2,0,2"), lines("(3-1j)", "2j")])("%j is a vector", async (text) => {
    expect(await readComplexVectors(text)).toEqual([
      { real: Float64Array.of(3, 0), imaginary: Float64Array.of(-1, 2) },
    ]);
  });
});
