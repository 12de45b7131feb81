import { readVectors } from "@ichol/io";
import { readAnyVectors, readCoordinates, readFixedValues, readRightHandSides } from "@ichol/io/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lines, refusal } from "./files.js";

const plainly = (vectors) => vectors.map((vector) => [...vector]);

describe("fixed values", () => {
  const fixedOf = async (text: string) => {
    const { indices, values } = await readFixedValues(text, { n: 90 });
    return plainly([indices, values]);
  };

  test.each([
    lines("1 30", "2 70", "3 8"),
    lines("Supports", "1 30", "2 70", "3 8"),
    lines("pressure,node", "30,1", "70,2", "8,3"),
    lines("value,which", "30,1", "70,2", "8,3"),
    lines("Head (m);Sensor number", "30;1", "70;2", "8;3"),
    lines("# voltage nodeId", "30 1", "70 2", "8 3"),
    lines("# voltage node", "# V -", "30 1", "70 2", "8 3"),
    lines("Temperature [K] Node number", "30 1", "70 2", "8 3"),
    lines("Wall temperature   Node ID", "30 1", "70 2", "8 3"),
    lines("index,value", ",mm", "1,30", "2,70", "3,8"),
    lines("settlement,DOF", "millimetres,", "30,1", "70,2", "8,3"),
    lines(",value,node", "0,30,1", "1,70,2", "2,8,3"),
    lines("Unnamed: 0,node,T", "0,1,30", "1,2,70", "2,3,8"),
    lines("0,1", "1.0,30.0", "2.0,70.0", "3.0,8.0"),
  ])("are read from %j", async (text) => {
    expect(await fixedOf(text)).toEqual([
      [0, 1, 2],
      [30, 70, 8],
    ]);
  });

  test("may be a series of pandas, unless its index only counts the rows", async () => {
    expect(await fixedOf(lines(",0", "0,2.5", "7,4.5"))).toEqual([
      [0, 7],
      [2.5, 4.5],
    ]);
    expect((await refusal(fixedOf(lines(",node", "0,5", "1,7")))).message).toMatch(/1 column/);
  });

  test.each([
    [lines("node,dof,value", "1,1,0", "1,2,0"), /an index and a value a line, but it has 3 columns/],
    [lines("T,node", ",1", "5,90"), /line 2: the value in column 1 is missing/],
    [lines("T,where", "2.5,1", "3.5,2"), /the column "T" has no indices/],
    [lines("node,T", "1,5", "91,5"), /line 3: it has the index 91/],
  ])("are refused in %j", async (text, message) => expect((await refusal(fixedOf(text))).message).toMatch(message));
});

describe("coordinates", () => {
  const nodes = [
    [0.5, 7],
    [1.5, 9],
    [4, 2],
  ];

  test.each([
    lines("y,x", "7,0.5", "9,1.5", "2,4"),
    lines("x,y,temperature", "0.5,7,1", "1.5,9,1", "4,2,1"),
    lines("Node Number\tY Location (m)\tX Location (m)", "1\t7\t0.5", "2\t9\t1.5", "3\t2\t4"),
    lines('"T","Points:0","Points:1"', "8,0.5,7", "8,1.5,9", "8,4,2"),
    lines(",node,x,y", "0,1,0.5,7", "1,2,1.5,9", "2,3,4,2"),
    lines("node,x,y", ",mm,mm", "1,0.5,7", "2,1.5,9", "3,4,2"),
    lines("1 0.5 7", "2 1.5 9", "3 4 2"),
  ])("are read from %j", async (text) => expect(await readCoordinates(text, { n: 6 })).toEqual(nodes));

  test("keep an x that counts up", async () => {
    expect(await readCoordinates(lines("x,y,z", "1,0,5", "2,0,6", "3,1,7"), { n: 6 })).toHaveProperty([2], [3, 1, 7]);
  });
});

describe("vectors", () => {
  test.each(["Eq. number", "Node ID", "node_id", "DOF no.", "Equation", "Row #", "Gauge number"])(
    "leave out a column headed %j, on either side",
    async (heading) => {
      for (const text of [lines(`${heading},Load`, "1,6", "2,2", "3,9"), lines(`Load,${heading}`, "6,1", "2,2", "9,3")])
        expect(plainly(await readVectors(text))).toEqual([[6, 2, 9]]);
    },
  );

  test.each(["Node load", "Row sum", "Mach number"])("keep a column headed %j", async (heading) => {
    expect(await readVectors(lines(`${heading},Load`, "1,6", "3,2", "2,9"))).toHaveLength(2);
  });

  test("keep a first column that has no unit", async () => {
    expect(await readVectors(lines("Dead,Live", ",kN", "4,6", "3,2"))).toHaveLength(2);
  });

  test("refuse node numbers that are out of order in the last column too", async () => {
    expect((await refusal(readVectors(lines("load,node", "5,2", "6,1")))).message).toMatch(/has 2 where 1 is due/);
  });

  test("with an empty cell are not taken for one column with decimal commas", async () => {
    const { message } = await refusal(readVectors(lines("load,node", ",1", "4,2", "6,3")));
    expect(message).toMatch(/line 2: the value in column 1 is missing/);
  });

  test("of the wrong length are no right-hand sides", async () => {
    expect((await refusal(readRightHandSides(lines("1", "2"), { n: 3 }))).message).toMatch(/length 2.*order 3/);
  });

  test("are found by their headings in any order of the columns, with any separator and row of units", async () => {
    const table = {
      "Obs. number": ["", 1, 2, 3],
      x: ["m", 0.5, 2, 4],
      y: ["m", 7, 5, 3],
      height: ["mm", 3, 1, 2],
      Weight: ["1/mm^2", 9, 4, 25],
    };
    const orders = fc.shuffledSubarray(Object.keys(table), { minLength: 5 });
    const property = fc.asyncProperty(
      orders,
      fc.constantFrom(",", ";", "\t"),
      fc.boolean(),
      async (names, mark, hasUnits) => {
        const rows = [0, 1, 2, 3].slice(hasUnits ? 0 : 1).map((k) => names.map((name) => table[name][k]));
        const text = lines(...[names, ...rows].map((row) => row.join(mark)));
        expect(plainly(await readAnyVectors(text, { use: "observations" }))).toEqual([[3, 1, 2]]);
        expect(plainly(await readAnyVectors(text, { use: "weights" }))).toEqual([[9, 4, 25]]);
        expect((await readCoordinates(text, { n: 3 }))[0]).toEqual([0.5, 7]);
      },
    );
    await fc.assert(property, { numRuns: 60, seed: 1 });
  });
});
