// A bar of ten-node tetrahedra on a distorted grid, clamped at one end.
import { seededRandom } from "@ichol/core/internal";
import { fromElements } from "@ichol/sparse";

const axes = [0, 1, 2];
const corners = [0, 1, 2, 3];
const pairs = corners.flatMap((a) => corners.slice(a).map((b) => [a, b]));
const dot = (u, v) => u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
const cross = (u, v) => axes.map((c) => u[(c + 1) % 3] * v[(c + 2) % 3] - u[(c + 2) % 3] * v[(c + 1) % 3]);

/** The stiffness for Lamé's constants 1.5 and 1, by the four-point rule. Its nodes are the midpoints of `pairs`. */
function stiffness(points) {
  const edges = points.slice(1).map((point) => axes.map((c) => point[c] - points[0][c]));
  const determinant = dot(edges[0], cross(edges[1], edges[2]));
  const later = axes.map((k) => cross(edges[(k + 1) % 3], edges[(k + 2) % 3]).map((part) => part / determinant));
  const linear = [axes.map((c) => -later[0][c] - later[1][c] - later[2][c]), ...later];
  const K = new Float64Array(900);
  for (const nearest of corners) {
    const at = corners.map((a) => (a === nearest ? 0.5854101966249685 : 0.1381966011250105));
    const gradients = pairs.map(([a, b]) =>
      axes.map((c) => (a === b ? (4 * at[a] - 1) * linear[a][c] : 4 * (at[a] * linear[b][c] + at[b] * linear[a][c]))),
    );
    for (let k = 0; k < 900; k++) {
      const [g, h, p, q] = [
        gradients[Math.floor(k / 90)],
        gradients[Math.floor((k % 30) / 3)],
        Math.floor(k / 30) % 3,
        k % 3,
      ];
      K[k] += (Math.abs(determinant) / 24) * (1.5 * g[p] * h[q] + g[q] * h[p] + (p === q ? dot(g, h) : 0));
    }
  }
  return K;
}

/** `distortion` is the part of a cell by which a vertex may move. */
export function quadraticBar(cells, distortion, seed) {
  const [random, moved, numbers, elements, coordinates] = [seededRandom(seed), new Map(), new Map(), [], []];
  const once = (map, key, make) => map.get(key.join()) ?? map.set(key.join(), make()).get(key.join());
  const pointOf = (vertex) => once(moved, vertex, () => vertex.map((at) => at + distortion * (2 * random() - 1)));
  for (let cell = 0; cell < cells[0] * cells[1] * cells[2]; cell++) {
    const origin = [Math.floor(cell / cells[2] / cells[1]), Math.floor(cell / cells[2]) % cells[1], cell % cells[2]];
    for (const path of ["012", "021", "102", "120", "201", "210"]) {
      const vertices = corners.map((steps) => axes.map((c) => origin[c] + Number(path.indexOf(String(c)) < steps)));
      const nodes = pairs.map(([a, b]) => axes.map((c) => vertices[a][c] + vertices[b][c]));
      const unknowns = nodes.flatMap((node) =>
        axes.map((c) => (node[0] === 0 ? -1 : 3 * once(numbers, node, () => numbers.size) + c)),
      );
      pairs.forEach(([a, b], k) => {
        const middle = axes.map((c) => (pointOf(vertices[a])[c] + pointOf(vertices[b])[c]) / 2);
        if (unknowns[3 * k] >= 0) coordinates[unknowns[3 * k] / 3] = middle;
      });
      elements.push({ indices: unknowns, matrix: stiffness(vertices.map(pointOf)) });
    }
  }
  return { K: fromElements({ n: 3 * numbers.size, elements }), coordinates };
}
