// The ways in which a singular model can move, each as a curve over the unknowns.
import { byId, show } from "../page/dom.js";
import { formatCount } from "../page/figures.js";
import { Chart } from "./chart.js";

const chart = new Chart(byId("null-vector"), { xLabel: "Row", yLabel: "Null vector", scale: "signed", height: 170 });
const choice = byId<HTMLSelectElement>("null-choice");
/** A row moves if its entry is at least this part of the largest. */
const leastMovement = 1e-6;
const mostNamed = 8;

let vectors: readonly Float64Array[] = [];

function drawChoice(): void {
  const vector = vectors[choice.selectedIndex];
  const peak = vector.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most));
  const values = Array.from(vector, (entry) => entry / peak);
  const rows = values.map((_, i) => i + 1);
  chart.draw(rows, [{ label: "", color: 4, values }]);
  const moving = rows.filter((row) => Math.abs(values[row - 1]) >= leastMovement);
  const named =
    moving.length <= mostNamed ? `: ${moving.join(", ")}` : `, from row ${moving[0]} to row ${moving.at(-1)}`;
  const counts = `${formatCount(moving.length)} of the ${formatCount(rows.length)} rows`;
  show("null-caption", `Adding this vector to x does not change A·x. It moves ${counts}${named}.`);
}

export function showNullVectors(nullVectors: readonly Float64Array[] = []): void {
  vectors = nullVectors;
  byId("null-box").hidden = vectors.length === 0;
  byId("null-choice-box").hidden = vectors.length < 2;
  choice.replaceChildren(...vectors.map((_, k) => new Option(`${k + 1} of ${vectors.length}`)));
  if (vectors.length > 0) drawChoice();
}

choice.addEventListener("change", drawChoice);
