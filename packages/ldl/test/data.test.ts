import { readSymmetricFile } from "@ichol/io/node";
import { ldl } from "@ichol/ldl";
import { backwardError, dataPath, hasData, product, randomVector } from "@ichol/testing";
import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { refined } from "./draws.js";

describe.skipIf(!hasData)("public saddle-point matrices", () => {
  it.each(hasData ? readdirSync(dataPath("saddle")) : [])("%s has a backward error below 1e-13", async (file) => {
    const A = await readSymmetricFile(dataPath("saddle", file));
    const b = product(A, randomVector(A.n, 1));
    expect(backwardError(A, refined(A, ldl(A), b), b)).toBeLessThan(1e-13);
  });
});
