// The visitor's files, which a form cannot hold as it does its other settings.
import { byId, show } from "../page/dom.js";
import { prepareToKeep } from "./history.js";
import { type ChosenFiles, type Role, roles } from "./request.js";

export const allRoles = Object.keys(roles) as Role[];

let chosen: ChosenFiles = {};

export function chosenFiles(): ChosenFiles {
  return chosen;
}

export function setFiles(files: ChosenFiles): void {
  chosen = files;
  for (const role of allRoles) {
    show(`${role}-file-name`, files[role]?.file.name);
    if (role === "matrix") continue;
    byId(`${role}-file-remove`).hidden = !files[role];
    if (files[role]) byId<HTMLDetailsElement>("other-files").open = true;
  }
}

/** Adds files. Those that went with the matrix before are dropped if one of another name takes its place. */
export function addFiles(files: Partial<Record<Role, File>>): void {
  const isAnotherMatrix = files.matrix && chosen.matrix && files.matrix.name !== chosen.matrix.file.name;
  Object.values(files).forEach(prepareToKeep);
  const added = Object.entries(files).map(([role, file]) => [role, { file, id: Math.random() }]);
  setFiles({ ...(isAnotherMatrix ? {} : chosen), ...Object.fromEntries(added) });
}

export function removeFile(role: Role): void {
  setFiles({ ...chosen, [role]: undefined });
}
