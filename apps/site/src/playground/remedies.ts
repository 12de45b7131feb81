// A message names options as code and the command spell them. The page offers a control for each of them.
import { byId, element } from "../page/dom.js";
import { type ReaderMessage, type Role, roles } from "./request.js";
import { type Control, form, offeredControl } from "./settings.js";

/** Such as `"indexBase" (--index-base 0|1)` in a reader's message, and `"rtol"` in advice. */
const readingOption = /"(\w+)" \(--[^)]*\)/g;
const advisedOption = /"(\w+)"/g;

/** The words by which advice speaks of an option without quoting it. */
const unquoted: Readonly<Record<string, RegExp>> = {
  preconditioner: /\bpreconditioner\b/,
  solver: /\b(solver|minres|gmres|bicgstab)\b/,
  ordering: /\bordering\b/,
  scaling: /\bscaling\b/,
  coordinates: /\bcoordinates\b/,
  fixed: /\b(supports?|supported|is held)\b/,
  rhs: /\b(balance|has a solution|its range)\b/,
};

/** The label of a control, without the help that follows the name of an option. */
function labelOf(control: Control): string {
  const [name, help = ""] = (control.labels?.[0].textContent ?? control.name).split(": ");
  return help.includes("bytes") ? `${name}, in bytes` : name;
}

const namesIn = (message: string, pattern: RegExp): string[] =>
  Array.from(message.matchAll(pattern), ([, name]) => name);
const manualLink = (page: string, text: string): HTMLElement => element("a", { href: `manual/${page}.html` }, text);

function button(text: string, onclick: () => void): HTMLElement {
  return element("button", { type: "button", onclick }, text);
}

/** Labels a stand-in for a control of the form, which takes over its value when that changes. */
function standIn(control: Control, copy: Control): HTMLElement {
  copy.addEventListener("change", () => {
    control.value = copy.value;
    control.closest("details")?.setAttribute("open", "");
    control.dispatchEvent(new Event("change", { bubbles: true }));
  });
  return element("label", {}, labelOf(control), copy);
}

function copyOf(control: Control): HTMLElement {
  const copy = Object.assign(control.cloneNode(true) as Control, { value: control.value });
  for (const attribute of ["id", "name"]) copy.removeAttribute(attribute);
  return standIn(control, copy);
}

/** A menu of only the values that settle a reader's doubt. */
function menuFor(control: Control, choices: NonNullable<ReaderMessage["choices"]>): HTMLElement {
  const textOf = (value: string): string =>
    [...control.querySelectorAll("option")].find((option) => option.value === value)?.text ?? value;
  const options = choices.map(String).map((value) => new Option(textOf(value), value));
  return standIn(control, element("select", {}, new Option("Choose…", ""), ...options));
}

/** The controls for an option: that of the form, and a chooser if the option can come from a file. */
function controlsFor(name: string): HTMLElement[] {
  const control = offeredControl(name);
  const chooseFile = (): void => byId(`${name}-file`).click();
  const chooser = Object.hasOwn(roles, name) && button(`${roles[name as Role]} from a file…`, chooseFile);
  return [control && copyOf(control), chooser].filter((each) => each instanceof HTMLElement);
}

function withControls(text: string, controls: readonly HTMLElement[]): HTMLElement {
  const remedies = controls.length > 0 ? [element("div", { className: "remedies" }, ...controls)] : [];
  return element("div", {}, element("p", {}, text), ...remedies);
}

/** A reader's message, and a control for each option that it names. Setting one reads the files again. */
export function withReadingControls({ message, option, choices }: ReaderMessage): HTMLElement {
  const named = new Set([...namesIn(message, readingOption), ...(option ? [option] : [])]);
  const text = message.replace(readingOption, (_, name: string) => {
    const control = offeredControl(name);
    return `“${control ? labelOf(control) : (roles[name as Role] ?? name)}”`;
  });
  const controls = [...named].flatMap((name) => {
    const control = offeredControl(name);
    return control && name === option && choices?.length ? [menuFor(control, choices)] : controlsFor(name);
  });
  const remove = option && document.getElementById(`${option}-file-remove`);
  return withControls(
    text,
    remove && !remove.hidden ? [...controls, button("Remove the file", () => remove.click())] : controls,
  );
}

/** Advice, a note or an error of `solve`, with a control for each option that it names, or else a link to the manual. */
export function withAdvisedControls(message: string): HTMLElement {
  const quoted = namesIn(message, advisedOption);
  const hinted = Object.keys(unquoted).filter((name) => unquoted[name].test(message));
  const goOn = button("Go on from this x", () => form.dispatchEvent(new Event("go-on")));
  const controls = [...new Set([...quoted, ...hinted])].flatMap((name) => (name === "x0" ? [goOn] : controlsFor(name)));
  const extras = [
    controls.some((each) => each instanceof HTMLLabelElement) && button("Try again", () => form.requestSubmit()),
    quoted.some((name) => controlsFor(name).length === 0) && manualLink("options", "All the options"),
    /cross-origin/.test(message) && manualLink("runtimes", "Threads in a page"),
    controls.length > 0 && manualLink("troubleshooting", "When it fails"),
  ];
  return withControls(message, [...controls, ...extras.filter((each) => each instanceof HTMLElement)]);
}
