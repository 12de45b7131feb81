// The pages are written for GitHub. These settings make VitePress read them as GitHub does.
import { readFileSync } from "node:fs";
import { join, posix, relative, sep } from "node:path";
import { slug } from "github-slugger";
import type { MarkdownEnv, MarkdownOptions, MarkdownRenderer } from "vitepress";
import { chapters } from "../build/chapters.js";
import { repository } from "../build/folders.js";
import { linkNames } from "./api-links.js";

/** Where a link in the file `source` leads in the manual, or nothing if its target is not a page. */
function pageAddress(href: string, source: string): string | undefined {
  if (/^(#|[a-z]+:)/i.test(href)) return href;
  const [path, anchor] = href.split("#");
  const target = posix.join(posix.dirname(source), path);
  const chapter = chapters.find((each) => [target, posix.join(target, "README.md")].includes(each.source));
  return chapter && `${chapter.name}.html${anchor ? `#${anchor}` : ""}`;
}

/** Points links at the manual's pages. A link to any other file of the repository becomes plain text. */
function retargetLinks(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push("retarget-links", ({ tokens, env }) => {
    const { realPath, path } = env as MarkdownEnv;
    const source = relative(repository, realPath ?? path).replaceAll(sep, "/");
    let address: string | undefined;
    for (const token of tokens.flatMap(({ children }) => children ?? [])) {
      if (token.type === "link_open") address = pageAddress(token.attrGet("href") ?? "", source);
      else if (token.type !== "link_close") continue;
      if (address === undefined) Object.assign(token, { type: "text", content: "" });
      else if (token.type === "link_open") token.attrSet("href", address);
    }
  });
}

/** A page that links to a program in `examples` ends with that program, since the site has no page for the file. */
function appendPrograms(markdown: MarkdownRenderer): void {
  markdown.core.ruler.before("normalize", "append-programs", (state) => {
    if (state.inlineMode) return;
    for (const [, name] of state.src.matchAll(/\]\(\.\.\/examples\/([\w-]+\.ts)\)/g)) {
      const program = readFileSync(join(repository, "examples", name), "utf8");
      state.src += `\n\n~~~ts title="examples/${name}"\n${program}~~~\n`;
    }
  });
}

/** A fence's first word is its language. Of the rest, only `title="…"` is meant for readers. */
function captionFences(markdown: MarkdownRenderer): void {
  const { fence } = markdown.renderer.rules;
  markdown.renderer.rules.fence = (tokens, index, ...rest) => {
    const title = /title="([^"]*)"/.exec(tokens[index].info)?.[1];
    tokens[index].info = tokens[index].info.split(" ")[0];
    const caption = title ? `<p class="file-name">${markdown.utils.escapeHtml(title)}</p>` : "";
    return caption + fence?.(tokens, index, ...rest);
  };
}

/** Vue would evaluate {{ … }} in inline code. */
function keepInlineCode(markdown: MarkdownRenderer): void {
  markdown.renderer.rules.code_inline = (tokens, index) =>
    `<code v-pre>${markdown.utils.escapeHtml(tokens[index].content)}</code>`;
}

/** A package's README imports `@ichol/NAME`. The site shows `ichol/NAME`, which every way of installing provides. */
function importFromOnePackage(markdown: MarkdownRenderer): void {
  markdown.core.ruler.push("one-package", ({ tokens }) => {
    for (const token of tokens)
      if (token.type === "fence") token.content = token.content.replaceAll('"@ichol/', '"ichol/');
  });
}

const plugins = [retargetLinks, appendPrograms, captionFences, keepInlineCode, importFromOnePackage, linkNames];

export const githubMarkdown: MarkdownOptions = {
  html: false,
  attrs: { disable: true },
  anchor: { slugify: (heading) => slug(heading) },
  config: (markdown) => plugins.forEach((plugin) => markdown.use(plugin)),
};
