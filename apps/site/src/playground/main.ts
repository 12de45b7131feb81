import { byId, show } from "../page/dom.js";
import { onDrop, onFilesChosen } from "../page/files.js";
import * as actions from "./actions.js";
import { keptVisit, linkTo, settingsInAddress } from "./history.js";
import { addFiles, allRoles, chosenFiles, removeFile, setFiles } from "./chosen-files.js";
import { showError, showStatus } from "./outcome.js";
import type { Role } from "./request.js";
import {
  adaptControls,
  applySettings,
  form,
  readMethod,
  readProblem,
  resetControls,
  settingsOf,
  startProblem,
} from "./settings.js";
import { assistant } from "./solver.js";

/** A link is never solved unasked: it may name a long run. */
function openAddress(): void {
  const [visit, settings] = [keptVisit(), settingsInAddress()];
  setFiles(visit?.files ?? (settings?.problem === "file" ? chosenFiles() : {}));
  const refused = applySettings(settings ?? {}).join(", ");
  show("notice", refused && `These settings in the link are not valid, and were left out: ${refused}.`);
  actions.comparison.replace(visit?.runs ?? [], visit?.selected);
  void (settings ? actions.showRuns() : actions.demonstrate());
}

function onChange(changesProblem: boolean): void {
  adaptControls();
  show("notice");
  if (!form.reportValidity()) return;
  actions.remember();
  if (changesProblem) void actions.loadProblem();
}

function useFiles(files: Partial<Record<Role, File>>): void {
  addFiles(files);
  if (files.matrix) startProblem("file");
  if (files.matrix || files.rhs) resetControls("rhs", "rhsVariable", "rhsColumn");
  onChange(true);
}

/** Takes files that do not say what they are for. A worker tells from their names and shapes. */
async function useUnsortedFiles(files: readonly File[]): Promise<string> {
  showStatus("Looking at the files…");
  const roles = await assistant.call((api) => api.sortFiles(files));
  useFiles(Object.fromEntries(roles.flatMap((role, k) => (role ? [[role, files[k]]] : []))));
  const unused = files.filter((_, k) => !roles[k]).map(({ name }) => name);
  if (unused.length > 0) show("notice", `The page found no use for ${unused.join(", ")}.`);
  return "";
}

/** Later files, and a press of Solve, wait for the files that are still being sorted. */
let turns = Promise.resolve();
const inTurn = (step: () => void | Promise<void>): void => void (turns = turns.then(step));

function receiveFiles(): void {
  const sort = (files: readonly File[]): void => inTurn(() => actions.start(() => useUnsortedFiles(files)));
  const use = (role: Role, file: File): void => inTurn(() => useFiles({ [role]: file }));
  onDrop(sort);
  onFilesChosen(byId("file"), (files) => (files.length === 1 ? use("matrix", files[0]) : sort(files)));
  for (const role of allRoles.filter((each) => each !== "matrix")) {
    onFilesChosen(byId(`${role}-file`), ([file]) => use(role, file));
    byId(`${role}-file-remove`).addEventListener("click", () => {
      removeFile(role);
      byId(`${role}-file`).focus();
      onChange(true);
    });
  }
}

function solve(): void {
  void actions.solve();
  byId("outcome").scrollIntoView({ block: "nearest" });
}

/** Solves again, from the x of the selected run. */
async function goOn(): Promise<void> {
  addFiles({ x0: await actions.fileOfX(`x-of-run-${actions.comparison.selected?.number}.mtx`) });
  adaptControls();
  form.requestSubmit();
}

/** The link that repeats the selected run, or the form if there is no run. */
function link(): string {
  const { problem, method } = actions.comparison.selected ?? { problem: readProblem(), method: readMethod() };
  if (Object.values(problem.files).some(Boolean))
    show("notice", "A link holds only settings. Send your files with it.");
  return linkTo(settingsOf(problem, method));
}

function copyOnClick(id: string, text: () => string): void {
  const button = byId(id);
  const label = button.textContent;
  button.addEventListener("click", async () => {
    const content = text();
    try {
      await navigator.clipboard.writeText(content);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = label), 1500);
    } catch {
      prompt("Copy this:", content); // The clipboard is closed to pages that are served without TLS.
    }
  });
}

form.addEventListener("change", ({ target }) => {
  if (!(target as Element).hasAttribute("name")) return;
  if (target === byId("problem")) {
    setFiles({});
    startProblem(byId<HTMLSelectElement>("problem").value);
  }
  onChange(byId("source").contains(target as Node));
});
// The browser cannot point to a faulty value in a closed part of the form.
form.addEventListener(
  "invalid",
  ({ target }) => (target as Element).closest("details")?.setAttribute("open", ""),
  true,
);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  inTurn(solve);
});
form.addEventListener("go-on", () => goOn().catch(showError));
for (const button of document.querySelectorAll("button.cancel")) button.addEventListener("click", actions.cancel);
byId("clear").addEventListener("click", actions.clearRuns);
byId("download").addEventListener("click", () => actions.download().catch(showError));
byId("measure").addEventListener("click", () => form.reportValidity() && actions.measureFill());
// Following the skip link would put its own # in the place of the settings.
byId("skip").addEventListener("click", (event) => {
  event.preventDefault();
  byId("main").focus();
});
copyOnClick("copy-code", () => byId("code").textContent);
copyOnClick("copy-link", link);
receiveFiles();
addEventListener("popstate", openAddress);
openAddress();
