import { join } from "node:path";
import { build, normalizePath, type Plugin, preview } from "vite";
import { sourceAliases } from "../../../../tooling/config/source-aliases.js";
import { siteFolder } from "./folders.js";
import { playgroundForm } from "./form.js";
import { type Application, layout } from "./layout.js";

const applications: readonly Application[] = [
  { path: "index.html", folder: "playground", title: "Playground" },
  { path: "model.html", folder: "model", title: "Load a steel structure" },
  { path: "geodesics.html", folder: "geodesics", title: "Distance on a surface" },
];

/** Hands Vite the applications as if they were HTML files. */
function pagesPlugin(): Plugin {
  const files = new Map(applications.map((page) => [normalizePath(join(siteFolder, page.path)), layout(page)]));
  return {
    name: "pages",
    enforce: "pre",
    config: () => ({ build: { rolldownOptions: { input: [...files.keys()] } } }),
    resolveId: (id) => (files.has(id) ? id : undefined),
    load: (id) => files.get(id)?.replace("<!-- fields -->", playgroundForm),
  };
}

/** Empties `outDir`, and builds the pages that compute. Their links are relative, so they work under any path. */
export async function buildApplications(outDir: string): Promise<void> {
  await build({
    configFile: false,
    root: siteFolder,
    base: "./",
    logLevel: "error",
    plugins: [pagesPlugin()],
    resolve: { alias: sourceAliases },
    worker: { format: "es" }, // So that the 5 MB reader of HDF5 is a chunk of its own, loaded only when needed.
    build: { outDir, emptyOutDir: true, target: "es2022", reportCompressedSize: false },
  });
}

export interface ServedSite {
  readonly address: string;
  close(): Promise<void>;
}

const isolation = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

/** Sends a folder's address without the slash to the one with it, as static hosts do. Relative links need the slash. */
function foldersPlugin(base: string): Plugin {
  const folders = [base, `${base}manual/`, `${base}api/`];
  return {
    name: "folders",
    configurePreviewServer({ middlewares }) {
      middlewares.use(({ url = "" }, response, next) => {
        const folder = `${url.split("?")[0]}/`;
        if (folders.includes(folder)) response.writeHead(302, { location: folder }).end();
        else next();
      });
    },
  };
}

export interface ServeOptions {
  /** Only an isolated page can use threads. */
  readonly isolated: boolean;
  /** The path for which the site was built, with a slash at each end. */
  readonly base?: string;
}

/** Serves a built site on localhost, at the first free port from 4173. */
export async function serveSite(outDir: string, { isolated, base = "/" }: ServeOptions): Promise<ServedSite> {
  const server = await preview({
    configFile: false,
    base,
    plugins: [foldersPlugin(base)],
    root: siteFolder,
    appType: "mpa",
    logLevel: "error",
    build: { outDir },
    preview: { headers: isolated ? isolation : {} },
  });
  const address = server.resolvedUrls?.local[0];
  if (!address) throw new Error("The server has no local address.");
  return { address, close: () => server.close() };
}
