import { formatBytes } from "@ichol/core/internal";
import { byId, element } from "../page/dom.js";
import { formatCount, formatRounded, formatTime } from "../page/figures.js";
import type { Method } from "./request.js";
import type { Run } from "./run.js";

const unknown = "–";

function methodCell({ method, result }: Run): HTMLElement {
  const used = result?.preconditioner;
  const name = [
    used?.name ?? method.preconditioner ?? "auto",
    method.fill !== undefined && `fill ${method.fill}`,
    method.level !== undefined && `level ${method.level}`,
    used && !method.preconditioner && "(auto)",
  ];
  const rest = result ? [result.solver, used?.ordering, used?.scaling] : [method.solver, method.ordering];
  const text = (parts: unknown[], separator: string): string => parts.filter(Boolean).join(separator);
  return element("td", { className: "text" }, text(name, " "), element("small", {}, text(rest, " · ")));
}

/** Which b the run had, and its other files. */
function inputsOf({ rhs, problem: { files } }: Run): HTMLElement[] {
  const others = [files.fixed, files.coordinates, files.x0].flatMap((chosen) => chosen?.file.name ?? []);
  return [`b = ${rhs.name}`, ...others].map((text) => element("small", { title: text }, text));
}

function toleranceOf({ rtol = Number(byId("rtol").dataset.default), atol }: Method): string {
  return formatRounded(rtol) + (atol ? ` or ${formatRounded(atol)} absolute` : "");
}

function figuresOf({ result, method, factor, residuals }: Run): string[] {
  return [
    formatCount(result?.iterations ?? residuals.length - 1),
    result && formatRounded(result.relativeResidual),
    toleranceOf(method),
    result && formatTime(result.timings.setupMs),
    result && formatTime(result.timings.solveMs),
    factor && formatBytes(factor.bytes),
    result?.preconditioner.shifts.map((shift) => formatRounded(shift)).join(", "),
    result && String(result.threads),
  ].map((figure) => figure ?? unknown);
}

function cellsOf(run: Run): HTMLElement[] {
  const status = run.result?.status ?? run.state;
  return [
    methodCell(run),
    element("td", { className: "text" }, element("span", { className: `status ${status}` }, status)),
    ...figuresOf(run).map((figure) => element("td", {}, figure)),
  ];
}

/** A run's row. Its first cell stays in place, so that updates do not take the keyboard's focus away. */
export class RunRow {
  private readonly row = element("tr", {});
  private readonly radio: HTMLInputElement;

  constructor(run: Run, onSelect: () => void) {
    this.radio = element("input", { type: "radio", name: "run", ariaLabel: `Run ${run.number}`, onclick: onSelect });
    const swatch = element("span", { className: "swatch" });
    swatch.style.background = `var(--series-${run.color})`;
    const label = element("label", {}, this.radio, swatch, String(run.number));
    this.row.append(element("th", { scope: "row", className: "text" }, label, ...inputsOf(run)));
    byId("runs").append(this.row);
  }

  update(run: Run, selected: boolean): void {
    this.radio.checked = selected;
    for (const cell of this.row.querySelectorAll("td")) cell.remove();
    this.row.append(...cellsOf(run));
  }

  remove(): void {
    this.row.remove();
  }
}
