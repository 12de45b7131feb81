// Links the names in the manual's inline code to their pages in the API reference.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { MarkdownRenderer } from "vitepress";

/** Exports whose names are also options, fields or methods. They are linked only where they are called. */
const ambiguous = ["bandwidth", "choices", "degree", "diagonal", "multiply", "none", "profile"];

/** The page of each exported name. TypeDoc writes it to `KIND/MODULE.NAME.html`. */
function pagesIn(folder: string): Map<string, string> {
  const kinds = ["functions", "classes", "interfaces", "types", "variables"];
  const pages = kinds
    .filter((kind) => existsSync(join(folder, kind)))
    .flatMap((kind) => readdirSync(join(folder, kind)).map((file) => `${kind}/${file}`));
  return new Map(pages.map((page) => [page.split(".")[1], page]));
}

export function linkNames(markdown: MarkdownRenderer): void {
  const pages = pagesIn(process.env.ICHOL_API_FOLDER ?? "");
  const { code_inline: renderCode } = markdown.renderer.rules;
  markdown.renderer.rules.code_inline = (tokens, index, ...rest) => {
    const code = renderCode?.(tokens, index, ...rest) ?? "";
    const [, name = "", call] = /^(\w+)(\(.*\))?$/.exec(tokens[index].content) ?? [];
    const count = (type: string): number => tokens.slice(0, index).filter((token) => token.type === type).length;
    const isInLink = count("link_open") > count("link_close");
    if (!pages.has(name) || isInLink || (ambiguous.includes(name) && !call)) return code;
    // The target keeps VitePress's router from looking for the page in the manual.
    return `<a class="api" href="../api/${pages.get(name)}" target="_self">${code}</a>`;
  };
}
