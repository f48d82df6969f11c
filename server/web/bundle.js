// node bundle.js FOLDER
// Writes the page, its files under names that hash their bytes, and a gzipped twin of each, for api/handlers/dashboard.c.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

import { build } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const folder = resolve(process.argv[2]);

const { outputFiles, metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["source/main.tsx", "source/style/main.css", "source/icon.svg"],
  entryNames: "[name]-[hash]",
  loader: { ".svg": "copy", ".glsl": "text" },
  bundle: true,
  splitting: true, // three.js is fetched only when a world is first shown
  format: "esm",
  target: "es2022",
  minify: true,
  outdir: folder,
  metafile: true,
  write: false,
});

function save(name, bytes) {
  writeFileSync(join(folder, `${name}.gz`), gzipSync(bytes, { level: 9 }));
  writeFileSync(join(folder, name), bytes);
}

/** Where the page finds what was built from a file of source/. */
function address(source) {
  const [path] = Object.entries(metafile.outputs).find(
    ([path, output]) => `source/${source}` in output.inputs && extname(path) === extname(source).replace("tsx", "js"),
  );
  return `assets/${basename(path)}`;
}

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
for (const file of outputFiles) save(basename(file.path), file.contents);

// The page comes last, since make takes it as the sign that all is there.
const page = readFileSync(join(here, "source/index.html"), "utf8");
const linked = page.replace(/"\.\/([^"]+)"/g, (_, source) => `"${address(source)}"`);
save("index.html", linked);
