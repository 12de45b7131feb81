// What the command offers to scripts: its flags, and the fields of its JSON.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeFile } from "../workspace.js";

const files = {
  "points.csv": "x,y,label\n0,0,1\n1,0,2\n0,1,1\n1,1,2\n2,1,2\n",
  "hyperbola.dat-s": "2\n1\n2\n1 1\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n",
  "line.dat": "3\n0 1 2\n1 0 1\n2 1 0\n0 5 1\n5 0 2\n1 2 0\n",
  "loads.csv": "1.5,2\n3.5,4\n5.5,6\n7.5,9\n",
  "indefinite.mtx": "%%MatrixMarket matrix coordinate real symmetric\n2 2 3\n1 1 1\n2 1 2\n2 2 1\n",
};

/** Each kind of record that a command prints. `fetch` is left out, since it needs the network. */
export const commandLines = [
  "solve gallery:poisson2d:8",
  "solve gallery:poisson2d:8 --preconditioner icfm --ordering rcm --out x.mtx",
  "solve gallery:poisson2d:8 --preconditioner jacobi --max-iterations 2",
  "solve gallery:poisson2d:2 --rhs loads.csv",
  "solve indefinite.mtx --preconditioner cholesky",
  ...["icfm", "stabilized", "level-fill", "cholesky"].map((name) => `factor gallery:wathen:3 --preconditioner ${name}`),
  "factor gallery:stokes:4 --preconditioner signed --out factor",
  "order gallery:poisson2d:8",
  "compare gallery:poisson2d:8 --preconditioner icfm,jacobi",
  "info gallery:poisson2d:8",
  "info loads.csv",
  "convert gallery:poisson2d:8 --out A.npz",
  "kernel points.csv",
  "kernel points.csv --test points.csv",
  "kernel points.csv --test points.csv --regression",
  "solve gallery:poisson2d:8 --preconditioner multigrid",
  "eigen gallery:poisson2d:8 --count 2",
  "least-squares gallery:poisson2d:4 --rhs ones",
  "sdp hyperbola.dat-s",
  "qap line.dat",
  "minimize gallery:torsion:5",
];

function printed(bin: string, args: readonly string[], cwd?: string): string {
  const { stdout, stderr } = spawnSync(process.execPath, [bin, ...args], { cwd, encoding: "utf8" });
  if (!stdout) throw new Error(`ichol ${args.join(" ")} printed nothing: ${stderr}`);
  return stdout;
}

export function commandsOf(bin: string): string[] {
  return [...printed(bin, ["--help"]).matchAll(/^ {2}([\w-]+) \[options]/gm)].map(([, name]) => name);
}

/** The flags in a command's help, as "--json" or "--out VALUE". */
export function flagsOf(bin: string, command: string): string[] {
  const found = printed(bin, [command, "--help"]).matchAll(/^ {2}(--[\w-]+)( <)?/gm);
  return [...found].map(([, name, value]) => (value ? `${name} VALUE` : name));
}

function pathsOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => pathsOf(item, `${path}[]`))];
  if (value === null) return [];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, field]) => pathsOf(field, `${path}.${key}`));
}

/** The fields that a command line prints with `--json`, as ".timings.setupMs: number". */
export function fieldsOf(bin: string, line: string): string[] {
  const folder = mkdtempSync(join(tmpdir(), "ichol-"));
  try {
    for (const [name, text] of Object.entries(files)) writeFile(join(folder, name), text);
    return [...new Set(pathsOf(JSON.parse(printed(bin, [...line.split(" "), "--json"], folder)), ""))];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
