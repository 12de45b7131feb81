import { readFileSync } from "node:fs";
import { join } from "node:path";
import { siteFolder } from "./folders.js";
import { contentPolicy, sections } from "./sections.js";

/** A page that computes. */
export interface Application {
  /** In the root of the site. */
  readonly path: string;
  /** The folder in `src` that holds its `page.html` and `main.ts`. */
  readonly folder: string;
  readonly title: string;
}

/** The legend that `drawing/scale.ts` fills in. */
const scale = `<div id="scale-box" class="scale">
<span id="scale-low"></span><canvas id="scale" aria-hidden="true"></canvas><span id="scale-high"></span>
<span id="scale-excess" hidden></span><small id="scale-caption"></small>
</div>`;

/** The whole HTML document of an application. */
export function layout({ path, folder, title }: Application): string {
  const links = sections.map(
    (section) => `<a href="${section.path}"${section.path === path ? ' aria-current="page"' : ""}>${section.name}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${contentPolicy("'wasm-unsafe-eval'")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · ichol</title>
<link rel="icon" href="/src/style/icon.svg">
<link rel="stylesheet" href="/src/style/site.css">
<script type="module" src="/src/${folder}/main.ts"></script>
</head>
<body>
<a id="skip" class="skip" href="#main">Skip to the content</a>
<header class="top">
<a class="brand" href="index.html"><img src="/src/style/icon.svg" alt="" width="20" height="20">ichol</a>
<nav aria-label="Site">${links.join("")}</nav>
</header>
${readFileSync(join(siteFolder, "src", folder, "page.html"), "utf8").replace("<!-- scale -->", scale)}
</body>
</html>
`;
}
