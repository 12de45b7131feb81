// What a state puts into the picture, and the words that go with it.
import type { Scale } from "../drawing/scale.js";
import { highStress, largest, longest } from "../drawing/surface.js";
import { formatCount, formatRounded, formatTime } from "../page/figures.js";
import { modeCount, type State } from "./state.js";
import { type Load, type Structure, structures } from "./structures.js";
import type { Answer } from "./worker/main.js";
import type { Field } from "./worker/part.js";

/** A field as it is drawn. */
export interface Motion {
  readonly field: Field;
  /** What its displacements are multiplied by, and the value at the end of the colour scale. */
  readonly stretch: number;
  readonly end: number;
  /** How fast it swings. Without this the part settles into the field. */
  readonly radiansPerMs?: number;
}

export interface Scene {
  readonly status: string;
  readonly error?: string;
  /** Without one, the part is at rest. */
  readonly motion?: Motion;
  readonly arrow?: Load;
  readonly scale?: Scale;
  /** The answer whose figures belong beside the picture. */
  readonly answer?: Answer;
}

/** How far a shape without a size is drawn to swing, beside the structure's extent. */
const swing = 0.11;
/** How far a deflection is drawn at most, likewise. */
const furthest = 0.4;
const slowRadiansPerMs = 0.003;

export const formatStress = (pascals: number): string => `${formatRounded(pascals / 1e6)} MPa`;
export const formatMovement = (metres: number): string => `${formatRounded(1e3 * metres)} mm`;
export const formatFrequency = (hertz: number): string =>
  `${hertz < 100 ? hertz.toFixed(1) : formatCount(Math.round(hertz))} Hz`;

const quantities = {
  stress: { name: "Von Mises stress", format: formatStress, endOf: highStress },
  movement: { name: "Movement", format: formatMovement, endOf: largest },
};

/** A shape whose size means nothing, such as a mode. Its colours are those of the fullest swing. */
function swinging(
  field: Field,
  of: keyof typeof quantities,
  { extent }: Structure,
  radiansPerMs = slowRadiansPerMs,
): Pick<Scene, "motion" | "scale"> {
  const { name, endOf } = quantities[of];
  const end = endOf(field.values) || 1;
  const excess = largest(field.values) > end ? "higher" : undefined;
  return {
    motion: { field, stretch: (swing * extent) / (longest(field.displacement) || 1), end, radiansPerMs },
    scale: { low: "low", high: "high", excess, caption: `${name} at the fullest swing` },
  };
}

function loadScene({ request, mesh, setupMs, answer, error }: State, structure: Structure): Scene {
  const arrow = answer?.load ?? request.load;
  if (error) return { status: "", error, arrow };
  if (!answer) return { status: setupMs === undefined ? "Setting up the solver…" : "Solving…", arrow };
  if (answer.mechanisms > 0) {
    const ways = answer.mechanisms === 1 ? "one way" : `${answer.mechanisms} ways`;
    return {
      status: `Too few supports: it can move in ${ways} without any force`,
      arrow,
      ...swinging(answer, "movement", structure),
    };
  }
  const { colors, extent } = structure;
  // With few supports it bends so far that the usual magnification would take it out of the picture.
  const fitting = Number(((furthest * extent) / longest(answer.displacement)).toPrecision(2));
  const magnification = Math.min(structure.magnification, fitting);
  const [{ name, format }, peak] = [quantities[colors.of], largest(answer.values)];
  const solved = `${formatCount(mesh?.unknowns ?? 0)} unknowns solved in ${formatTime(answer.lastSolve?.timings.solveMs ?? 0)}`;
  return {
    status: answer.load === request.load ? solved : "Following the pull…",
    arrow,
    answer,
    motion: { field: answer, stretch: magnification, end: colors.end },
    scale: {
      low: "0",
      high: format(colors.end),
      excess: peak > colors.end ? `up to ${format(peak)}` : undefined,
      caption: `${name}. The bend is drawn ${formatCount(magnification)} times as large.`,
    },
  };
}

function modeScene({ request, modes }: State, number: number, structure: Structure): Scene {
  const mode = modes?.result?.[number];
  if (modes?.error) return { status: "", error: modes.error };
  if (!mode) return { status: `Finding the modes: ${Math.min(modes?.converged ?? 0, modeCount)} of ${modeCount}…` };
  const frequency = formatFrequency(mode.frequency);
  return {
    status: request.isStopped ? `The mode of ${frequency}, stopped` : `Vibrating at ${frequency}, in slow motion`,
    // Higher modes swing faster, though not in proportion.
    ...swinging(mode, structure.colors.of, structure, slowRadiansPerMs * (1 + number / 4)),
  };
}

function bucklingScene({ buckling }: State, structure: Structure): Scene {
  if (buckling?.error) return { status: "", error: buckling.error };
  if (!buckling?.result) return { status: "Finding the buckling load…" };
  const { kilonewtons = 0, where } = structure.compression ?? {};
  const status = `It buckles under ${formatCount(Number((buckling.result.factor * kilonewtons).toPrecision(3)))} kN ${where}`;
  return { status, ...swinging(buckling.result, "movement", structure) };
}

export function sceneOf(state: State): Scene {
  const { request, mesh, error } = state;
  const structure = structures[request.structure];
  if (!mesh) return error ? { status: "", error } : { status: "Meshing…" };
  if (request.subject === "load") return loadScene(state, structure);
  return request.subject === "buckling"
    ? bucklingScene(state, structure)
    : modeScene(state, request.subject, structure);
}
