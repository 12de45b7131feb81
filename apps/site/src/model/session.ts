// Computes what the last request still lacks. Each kind of work has a worker, so the part can be loaded during a search.
import { proxy, type Remote } from "comlink";
import { Background, Cancelled, messageOf } from "../page/background.js";
import { oneAtATime } from "../page/one-at-a-time.js";
import { isSameGesture, isSameModel, modeCount, type Request, type Search, type State, withRequest } from "./state.js";
import type { ModelApi } from "./worker/main.js";

const spawn = (): Worker => new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });

export class Session {
  state: State;
  private readonly draw: (state: State) => void;
  private readonly workers = {
    load: new Background<ModelApi>(spawn),
    modes: new Background<ModelApi>(spawn),
    buckling: new Background<ModelApi>(spawn),
  };

  /** `draw` is called with each new state. */
  constructor(request: Request, draw: (state: State) => void) {
    this.state = { request };
    this.draw = draw;
  }

  /** Changes a part of the request. Unless the change says otherwise, the picture then shows the load. */
  ask(change: Partial<Request>): void {
    const request: Request = { ...this.state.request, subject: "load", isStopped: false, ...change };
    // Stopping rejects all calls that are under way, so no answer can arrive for another model.
    if (!isSameModel(request, this.state.request)) for (const worker of Object.values(this.workers)) worker.stop();
    this.state = withRequest(this.state, request);
    this.draw(this.state);
    void this.answerLoad();
    if (request.subject === "buckling") void this.search("buckling", (api) => api.buckle(request));
    if (typeof request.subject === "number")
      void this.search("modes", (api, report) => api.modes(request, modeCount, proxy(report)));
  }

  private learn(news: Partial<State>): void {
    this.state = { ...this.state, ...news };
    this.draw(this.state);
  }

  private readonly answerLoad = oneAtATime(async () => {
    const worker = this.workers.load;
    const model = this.state.request;
    try {
      if (!this.state.mesh) this.learn({ mesh: await worker.call((api) => api.mesh(model)) });
      if (this.state.setupMs === undefined) this.learn({ setupMs: await worker.call((api) => api.prepare(model)) });
      const { load } = this.state.request;
      if (this.state.answer?.load === load) return;
      const answer = await worker.call((api) => api.deflect(model, load));
      if (isSameGesture(load, this.state.request.load)) this.learn({ answer: { ...answer, load }, error: undefined });
    } catch (error) {
      if (error instanceof Cancelled) return;
      worker.stop();
      if (model === this.state.request) this.learn({ answer: undefined, error: messageOf(error) });
    }
  });

  /** Starts a search, unless it has been started. Its end does not change the request. */
  private async search<Result>(
    name: "modes" | "buckling",
    find: (api: Remote<ModelApi>, report: (converged: number) => void) => Promise<Result>,
  ): Promise<void> {
    if (this.state[name]) return;
    const [worker, start] = [this.workers[name], performance.now()];
    let latest: Search<Result> | undefined;
    const tell = (search: Search<Result>): void => this.learn({ [name]: (latest = search) });
    // Reports come by another channel, and may arrive after the search has ended or been given up.
    const report = (converged: number): void => {
      if (this.state[name] === latest && latest?.converged !== undefined && converged > latest.converged)
        tell({ converged });
    };
    tell({ converged: 0 });
    try {
      tell({ result: await worker.call((api) => find(api, report)), milliseconds: performance.now() - start });
    } catch (error) {
      if (error instanceof Cancelled) return;
      tell({ error: messageOf(error) });
    }
    worker.stop(); // This frees its matrices.
  }
}
