import uPlot from "uplot";

export interface Curve {
  readonly label: string;
  /** An index into the style sheet's `--series-N`. */
  readonly color: number;
  readonly values: readonly (number | null)[];
  readonly strong?: boolean;
}

export interface ChartOptions {
  readonly xLabel: string;
  readonly yLabel: string;
  /** Logarithms are to base 10. Amounts are drawn from 0 up, with points and a legend. Signed values lie within ±1. */
  readonly scale: keyof typeof ranges;
  readonly height?: number;
}

const ranges = {
  logarithms: (_, least, most) => [Math.floor(Math.min(least ?? -8, -1)), Math.ceil(most ?? 0)],
  amounts: (_, __, most) => [0, 1.08 * (most || 1)],
  signed: () => [-1.1, 1.1],
} satisfies Record<string, uPlot.Range.Function>;

const font = "12px system-ui, sans-serif";
const wholeSteps = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].flatMap((power) => [power, 2 * power, 5 * power]);

/** A colour that is looked up at each drawing, so that it follows the colour scheme. */
function themed(variable: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(variable);
}

function axis(label: string): uPlot.Axis {
  const line = { stroke: themed("--line"), width: 1 };
  return { label, font, labelFont: font, labelSize: 18, stroke: themed("--muted"), grid: line, ticks: line };
}

/** A line chart that fills the width of its container. */
export class Chart {
  private readonly container: HTMLElement;
  private readonly options: Required<ChartOptions>;
  private plot?: uPlot;

  constructor(container: HTMLElement, options: ChartOptions) {
    this.container = container;
    this.options = { height: 280, ...options };
    const { height } = this.options;
    container.style.minHeight = `${height}px`;
    new ResizeObserver(() => this.plot?.setSize({ width: container.clientWidth, height })).observe(container);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.plot?.redraw());
  }

  draw(x: readonly number[], curves: readonly Curve[]): void {
    const { xLabel, yLabel, scale, height } = this.options;
    const powers: uPlot.Axis = { incrs: wholeSteps, values: (_, ticks) => ticks.map((t) => (t ? `1e${t}` : "1")) };
    const series = curves.map(({ label, color, strong }) => ({
      label,
      stroke: themed(`--series-${color}`),
      width: strong ? 2.5 : 1.5,
      points: {
        show: scale === "amounts" || (scale === "signed" && x.length < 100),
        size: 6,
        fill: themed(`--series-${color}`),
      },
    }));
    this.plot?.destroy();
    this.plot = new uPlot(
      {
        width: this.container.clientWidth,
        height,
        legend: { show: scale === "amounts", live: false },
        cursor: { show: false },
        scales: { x: { time: false, range: [0, Math.max(x.at(-1) ?? 0, 1)] }, y: { range: ranges[scale] } },
        axes: [
          { ...axis(xLabel), incrs: wholeSteps, size: 32 },
          { ...axis(yLabel), ...(scale === "logarithms" ? powers : {}) },
        ],
        series: [{}, ...series],
      },
      [[...x], ...curves.map(({ values }) => x.map((_, k) => values[k] ?? null))],
      this.container,
    );
  }
}
