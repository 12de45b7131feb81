import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "vitepress";
import { chapters, titleOf } from "../../build/chapters.js";
import { repository, siteFolder } from "../../build/folders.js";

import { contentPolicy, sections } from "../../build/sections.js";
import { githubMarkdown } from "../github-markdown.js";

const icon = `data:image/svg+xml,${encodeURIComponent(readFileSync(join(siteFolder, "src/style/icon.svg"), "utf8"))}`;

/** A link to the rest of the site. The target keeps VitePress's router from looking for it among the manual's pages. */
const outside = (path: string): { link: string; target: string } => ({ link: `../${path}`, target: "_self" });

const sidebar = [...new Set(chapters.map(({ group }) => group))].map((group) => ({
  text: group,
  collapsed: ["Guide", "Examples", "Reference", "Methods"].includes(group) ? undefined : true,
  items: chapters
    .filter((chapter) => chapter.group === group)
    .map((chapter) => ({ text: titleOf(chapter), link: `/${chapter.name}` })),
}));

const withoutChapters = readdirSync(repository).filter(
  (entry) => !chapters.some(({ source }) => source.split("/")[0] === entry),
);

export default defineConfig({
  title: "ichol",
  titleTemplate: ":title · ichol",
  description: "Solve large symmetric linear systems in Node and browsers",
  srcDir: repository,
  srcExclude: [...withoutChapters, "{apps,packages}/*/!(README).md", "{apps,packages}/*/*/**"],
  rewrites: Object.fromEntries(chapters.map(({ source, name }) => [source, `${name}.md`])),
  cacheDir: join(siteFolder, ".cache/vitepress"),
  appearance: "force-auto", // The rest of the site follows the system's colour scheme too.
  metaChunk: true,
  head: [
    ["meta", { "http-equiv": "Content-Security-Policy", content: contentPolicy("'unsafe-inline'") }],
    ["link", { rel: "icon", href: icon }],
  ],
  markdown: githubMarkdown,
  themeConfig: {
    logo: icon,
    logoLink: outside("index.html"),
    nav: sections.map(({ name, path }) =>
      name === "Manual" ? { text: name, link: "/getting-started", activeMatch: "/" } : { text: name, ...outside(path) },
    ),
    sidebar,
    outline: [2, 3],
    search: {
      provider: "local",
      options: {
        detailedView: true,
        miniSearch: { searchOptions: { combineWith: "AND" } },
      },
    },
  },
  vite: {
    plugins: [
      {
        // The pages lie outside this package, where Vue cannot be found. The bundle that renders them lies inside it.
        name: "external-vue",
        enforce: "pre",
        resolveId: (id, _, { ssr }) => (ssr && /^vue($|\/)/.test(id) ? { id, external: true } : undefined),
      },
    ],
  },
});
