/** The pages of `docs/` by name, in the order in which the manual lists them. */
export const navigation: Readonly<Record<string, readonly string[]>> = {
  Guide: [
    "getting-started", // The guide is read in this order.
    "structures",
    "fixed-values",
    "repeated-solves",
    "troubleshooting",
  ],
  Examples: ["example-bracket", "example-frame", "example-cloth", "example-smoothing"],
  Reference: [
    "matrices",
    "options",
    "accuracy",
    "eigenpairs",
    "least-squares",
    "complex",
    "async",
    "cli",
    "formats",
    "runtimes",
    "past-one-machine",
    "coming-from",
    "plugins",
  ],
  Methods: [
    "choosing",
    "multigrid",
    "cholesky",
    "limited-memory",
    "level-fill",
    "saddle-point",
    "solvers",
    "orderings",
  ],
  Applications: ["optimization", "sdp", "kernel-machines"],
  Figures: ["performance", "measurements", "papers"],
  Project: ["architecture", "packaging"],
};
