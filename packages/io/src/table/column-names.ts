// What one heading says about its column, however its words are joined and whatever unit follows it.

/** "Node_ID", "nodeId" and "Node ID [-]" all give "node id". */
function wordsOf(heading: string): string {
  const name = heading.slice(0, 200).replace(/(?<=\S)\s*(\(.*\)|\[.*\])$/, "");
  const parted = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").replace(/#|№|n[°º]/gi, " no ");
  return (parted.toLowerCase().match(/\p{L}+|\d+/gu) ?? []).join(" ");
}

const numbered =
  "row|node|nodal|dof|degree of freedom|eq|eqn|equation|unknown|vertex|point|joint|bus|knoten|obs|observation";
const number = "id|ids|index|indices|idx|ind|no|nr|num|number";
const sureIndex = new RegExp(
  `^((global|fixed) )?(i|nid|unnamed 0|${number}|(${numbered})s?( ?(${number}|label|tag))?|(${number}) (of )?(${numbered}))$`,
);
const likelyIndex = new RegExp(` (${number})$`);

/** Whether a heading such as "node" or "Eq. number" names indices. */
export const namesIndex = (heading: string): boolean => sureIndex.test(wordsOf(heading));

/** Whether it does or may. "Sensor number" names indices but "Mach number" does not, which only the values show. */
export const mayNameIndex = (heading: string): boolean => namesIndex(heading) || likelyIndex.test(wordsOf(heading));

/** The heading that pandas gives to its own row numbers when it reads them back. */
export const namesUnnamed = (heading: string): boolean => heading === "" || wordsOf(heading) === "unnamed 0";

export const namesValue = (heading: string): boolean => /(^| )val(ue)?s?$/.test(wordsOf(heading));
export const namesWeight = (heading: string): boolean => /^(w|wt|wgt)$|(^| )weight(s|ing)?$/.test(wordsOf(heading));
export const namesRealPart = (heading: string): boolean => /^re(al)?( |$)| re(al)?$/.test(wordsOf(heading));
export const namesImaginaryPart = (heading: string): boolean =>
  /^im(ag|aginary)?( |$)| im(ag|aginary)?$/.test(wordsOf(heading));

const position = "coord|coords|coordinate|coordinates|pos|position|location|loc|node|point|points";
const axis = new RegExp(`^(?:(?:${position}) ?)?([xyz])(?: ?(?:${position}|[mck]?m|in|ft))?$`);

/** 0, 1 or 2 for a heading such as "x", "Y Location (mm)" or ParaView's "Points:2", and otherwise −1. */
export function axisNamedBy(heading: string): number {
  const words = wordsOf(heading);
  return /^points [012]$/.test(words) ? Number(words.at(-1)) : "xyz".indexOf(axis.exec(words)?.[1] ?? "none");
}
