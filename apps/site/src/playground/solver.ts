import { Background } from "../page/background.js";
import type { PlaygroundApi } from "./worker/main.js";

export type Solver = Background<PlaygroundApi>;

const spawn = (): Worker => new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });

/** Holds the system and solves it. Cancelling ends it. */
export const solver: Solver = new Background(spawn);

/** Does the small tasks that must not wait for a solve. */
export const assistant: Solver = new Background(spawn);
