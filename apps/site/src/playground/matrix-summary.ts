import type { Reading } from "ichol/io";
import { byId, paint, show } from "../page/dom.js";
import { formatCount } from "../page/figures.js";
import { gallery } from "./gallery.js";
import { withReadingControls } from "./remedies.js";
import type { Problem } from "./request.js";
import type { SystemView } from "./worker/main.js";

/** What the reader chose where a file left a choice, and what it did to the matrix. */
function choicesOf(reading: Partial<Reading> = {}): unknown[] {
  const { member, variable, layout, indexBase, stored = "full", symmetrize, skippedLines = [] } = reading;
  const skipped = skippedLines
    .map(({ line, role }) => `line ${line} (${role})`)
    .slice(0, 5)
    .join(", ");
  return [
    member,
    variable,
    layout,
    indexBase !== undefined && `indices from ${indexBase}`,
    skipped && `passed over ${skipped}`,
    stored !== "full" && `${stored} triangle mirrored`,
    symmetrize && "averaged with Aᵀ",
  ];
}

/** Shows which matrix is at hand, and what is known of it so far. */
export function showMatrix({ name, size, files }: Problem, view?: SystemView): void {
  show(
    "matrix-name",
    name === "file" ? (files.matrix?.file.name ?? "No matrix yet") : `${gallery[name].title}, size ${size}`,
  );
  const facts = [
    view && `${formatCount(view.n)} unknowns`,
    view?.kind === "general" && "not symmetric",
    view?.fixedCount && `${formatCount(view.fixedCount)} fixed`,
    view?.format,
    ...choicesOf(view?.reading),
  ];
  show("matrix-facts", facts.filter(Boolean).join(" · "));
  byId("warnings").replaceChildren(...(view?.warnings ?? []).map(withReadingControls));
  byId("warnings").hidden = !view?.warnings.length;
  show("matrix-entries", view && `${formatCount(view.entries)} stored entries`);
  show("comments", view?.comments);
  byId("comments-box").hidden = !view?.comments.trim();
  paint(byId("pattern-matrix"), view?.pattern ?? new ImageData(1, 1));
}
