// The boundaries between packages, for dependency-cruiser.
const { existsSync, readdirSync, readFileSync } = require("node:fs");

/** A package may import only those after it in this list. */
const layers = [
  "ichol",
  "petsc",
  "gallery",
  "optimize",
  "sdp",
  "kernel-machines",
  "eigen",
  "least-squares",
  "auto",
  "saddle-point",
  "multigrid",
  "accuracy",
  "icfm",
  "signed",
  "level-fill",
  "lu",
  "ldl",
  "cholesky",
  "dense",
  "factor",
  "model",
  "krylov",
  "orderings",
  "scalings",
  "io",
  "sparse",
  "wasm",
  "core",
];

const unlisted = readdirSync("packages").filter((name) => !layers.includes(name));
if (unlisted.length > 0) throw new Error(`Add ${unlisted.join(", ")} to the layers in ${__filename}.`);

const pointDown = layers.map((name, depth) => ({
  name: `${name}-imports-point-down`,
  from: { path: `^packages/${name}/` },
  to: { path: ["^apps/", "^tooling/", ...layers.slice(0, depth).map((above) => `^packages/${above}/`)] },
}));

const projects = ["packages", "apps", "tooling"]
  .flatMap((parent) => readdirSync(parent).map((name) => `${parent}/${name}`))
  .filter((folder) => existsSync(`${folder}/package.json`));

/** Our own packages resolve through tsconfig.json, whether a manifest names them or not. */
const declared = projects.map((folder) => {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const names = Object.keys({ ...dependencies, ...(!folder.startsWith("packages/") && devDependencies) });
  // `ichol/NAME` is an entry of `ichol`, but resolves to the sources of `@ichol/NAME`.
  const allowed = names.includes("ichol") ? layers : names.map((name) => name.replace("@ichol/", ""));
  return {
    name: `${folder}-declares-its-dependencies`,
    from: { path: `^${folder}/` },
    to: { path: "^packages/", pathNot: [`^${folder}/`, ...allowed.map((name) => `^packages/${name}/`)] },
  };
});

const rules = [
  ...pointDown,
  ...declared,
  {
    name: "libraries-of-others-are-declared",
    from: { path: "^(packages|apps)/[^/]+/src/" },
    to: { dependencyTypes: ["npm-no-pkg", "npm-unknown"], dependencyTypesNot: ["npm-optional", "npm-peer"] },
  },
  {
    name: "imports-resolve",
    from: { path: "^packages/" },
    to: { couldNotResolve: true },
  },
  {
    name: "packages-are-imported-by-name",
    comment: "A name leads to src/index.ts, src/internal.ts, src/node.ts or assembly/index.ts, and to no other file.",
    from: { path: "^(\\w+/[^/]+)/" },
    to: { path: "^(packages|apps)/", pathNot: "^$1/", dependencyTypesNot: ["aliased-webpack"] },
  },
  {
    name: "numerical-packages-stand-alone",
    from: { path: "^packages/", pathNot: "^packages/(io|petsc)/" },
    to: { pathNot: "^packages/", dependencyTypesNot: ["type-only"] },
  },
  {
    name: "only-io-node-knows-paths",
    from: { path: "^packages/io/src/", pathNot: "^packages/io/src/node" },
    to: { dependencyTypes: ["core"] },
  },
  { name: "no-circle-of-files", from: {}, to: { circular: true } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: "^(packages|apps|tooling)/[^/]+/(dist|test|node_modules)/" },
    webpackConfig: { fileName: "tooling/config/resolve.cjs" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
