// The form is the only home of the settings. It is also the rule for links: a value counts only if its control accepts it.
import { byId } from "../page/dom.js";
import { chosenFiles } from "./chosen-files.js";
import { gallery } from "./gallery.js";
import type { Method, Problem, Settings } from "./request.js";

export type Control = HTMLInputElement | HTMLSelectElement;

export const form = byId<HTMLFormElement>("settings");
const controls = [...form.querySelectorAll<Control>("[name]")];
const longestValue = 200;

const controlsIn = (id: string): Control[] => controls.filter((each) => byId(id).contains(each));
const control = (name: string): Control => byId<Control>(name);

/** The control of an option, if the form offers one beside its other values. */
export function offeredControl(name: string): Control | undefined {
  return controls.find((each) => each.name === name && !each.disabled);
}

function isDefault(control: Control): boolean {
  return control instanceof HTMLSelectElement ? control.selectedIndex === 0 : control.value === control.defaultValue;
}

function reset(control: Control): void {
  if (control instanceof HTMLSelectElement) control.selectedIndex = 0;
  else control.value = control.defaultValue;
}

/** Offers only the controls that mean something beside the others' values. */
export function adaptControls(): void {
  for (const each of controlsIn("method")) {
    each.disabled = !takes(control("preconditioner").value, each.name);
    each.parentElement?.toggleAttribute("hidden", each.disabled);
  }
  const problem = control("problem").value;
  const readsFiles = problem === "file" || Object.values(chosenFiles()).some(Boolean);
  byId("reading").hidden = !readsFiles;
  for (const each of controlsIn("reading")) each.disabled = !readsFiles;
  control("size").disabled = problem === "file";
  if (problem === "file") return;
  const { size, largest } = gallery[problem];
  Object.assign(control("size"), { max: largest, defaultValue: size });
}

/** Chooses a matrix, and forgets all that was said about the one before. */
export function startProblem(name: string): void {
  control("problem").value = name;
  adaptControls();
  [control("size"), ...controlsIn("reading")].forEach(reset);
}

export function resetControls(...names: string[]): void {
  names.map(control).forEach(reset);
}

/** Sets a control if it takes the value as it would from a user, and says whether it did. */
function accept(control: Control, value: string): boolean {
  if (control.disabled || value.length > longestValue) return false;
  control.value = value;
  if (value !== "" && control.value === value && control.checkValidity()) return true;
  reset(control);
  return false;
}

/** Sets the whole form, and returns the names of the settings that it had to leave at their defaults. */
export function applySettings(settings: Settings): string[] {
  const refused: string[] = [];
  controls.forEach(reset);
  // In the form's order, what a control accepts depends only on those before it.
  for (const control of controls) {
    adaptControls();
    reset(control);
    const value = settings[control.name];
    if (value !== undefined && !accept(control, value)) refused.push(control.name);
  }
  adaptControls();
  for (const control of controls) if (!isDefault(control)) control.closest("details")?.setAttribute("open", "");
  return refused;
}

function valueOf({ value, dataset }: Control): string | number | boolean {
  if (dataset.literal === undefined) return value;
  return ["true", "false"].includes(value) ? value === "true" : Number(value);
}

/** The options that are set in a part of the form. */
function optionsIn(id: string): Record<string, string | number | boolean> {
  const set = controlsIn(id).filter((each) => !each.disabled && !isDefault(each));
  return Object.fromEntries(set.map((each) => [each.name, valueOf(each)]));
}

export function readMethod(): Method {
  return optionsIn("method");
}

/** Whether a preconditioner has an option. */
export function takes(preconditioner: string, option: string): boolean {
  const methods = control(option).closest<HTMLElement>("[data-methods]")?.dataset.methods;
  return methods?.split(" ").includes(preconditioner) ?? true;
}

export function readProblem(): Problem {
  const [name, rhs] = [control("problem").value, control("rhs").value as Problem["rhs"]];
  const size = name === "file" ? undefined : Number(control("size").value);
  return { name, size, rhs, reading: optionsIn("reading"), files: chosenFiles() };
}

/** A value as one would type it: 1e-6, and not 0.000001. */
const spelled = (value: unknown): string =>
  typeof value === "number" && value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);

/** What the form must be set to for a run. */
export function settingsOf({ name, size, rhs, reading }: Problem, method: Method): Settings {
  const all = { problem: name, ...(size && { size }), ...(rhs !== "auto" && { rhs }), ...reading, ...method };
  return Object.fromEntries(Object.entries(all).map(([name, value]) => [name, spelled(value)]));
}
