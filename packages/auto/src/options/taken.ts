// Which of the user's options a method takes, and what it is called with.
import { IcholError, type MatrixKind, type SharedOption } from "@ichol/core";
import { checkOf, nameOf } from "@ichol/core/internal";
import { withModelOf } from "@ichol/model/internal";
import { type AnyMethod, methods } from "../methods.js";
import type { Choice } from "./names.js";
import type { Settings, Tuning } from "./settings.js";

const receivedByDefault: readonly SharedOption[] = ["ordering", "scaling"];

/** The values that ask for nothing, so that a method which lacks the option obeys them too. */
const neutral: Record<string, unknown> = { ordering: "natural", scaling: "none", precision: "double", shift: 0 };

export function takes({ options, receives = receivedByDefault }: AnyMethod, option: string): boolean {
  return (options !== undefined && Object.hasOwn(options, option)) || receives.includes(option as SharedOption);
}

/** The options that are set and ask for something. */
export function demands(tuning: Tuning): string[] {
  return Object.keys(tuning).filter((option) => {
    const value = tuning[option];
    return neutral[option] !== (typeof value === "object" ? nameOf(value) : value);
  });
}

/** An option that is set, and that a method does not take. */
export function refusedBy(method: AnyMethod, tuning: Tuning): string | undefined {
  return demands(tuning).find((option) => !takes(method, option));
}

export function requireTaken({ method, made }: Choice, { methods: all, tuning }: Settings): void {
  const argument = refusedBy(method, tuning);
  if (argument === undefined) return;
  const who = made ? "A preconditioner that is already made" : `The preconditioner "${nameOf(method)}"`;
  const takers = all.filter((other) => takes(other, argument)).map(nameOf);
  const message = `${who} does not take "${argument}", which is for ${takers.join(", ") || "a method that a plugin replaces"}.`;
  throw new IcholError("unknown-option", message, { argument });
}

/** What a method is called with. A built-in one knows its own defaults, and tells them from what the user has set. */
export function optionsFor(method: AnyMethod, settings: Settings, kind: MatrixKind): object {
  const { tuning, constraints, budget, model, solver, isForCaller } = settings;
  const flexible = !isForCaller && (solver ? solver.isFlexible : kind === "positive-definite");
  const all: Record<string, unknown> = { ...tuning, ...model, constraints, maxMemory: budget.bytes, flexible };
  const options: Record<string, unknown> = {};
  for (const option in all) if (all[option] !== undefined && takes(method, option)) options[option] = all[option];
  if (methods.includes(method)) return withModelOf(model, options);
  for (const [name, description] of Object.entries(method.options ?? {})) {
    if (name in options) checkOf(description)(options[name], name);
    else if (description.default !== undefined) options[name] = description.default;
  }
  return options;
}
