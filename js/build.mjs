// Builds src/pcpwidget/static. With --check, fails if what is there is stale.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import loadWabt from "wabt";

function write(path, text) {
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) {
    console.error(`${path} is stale; run \`npm run build\` and commit the result`);
    process.exitCode = 1;
  }
}

const simd = (await loadWabt()).parseWat(
  "simd.wat",
  readFileSync("js/src/raster/simd.wat", "utf8"),
);
simd.validate();
write("js/src/raster/simd.json", `"${Buffer.from(simd.toBinary({}).buffer).toString("base64")}"\n`);

// The styles get the look's colours and sizes as variables: "onAccent" is --pcp-on-accent.
const { themes, sizes, fontFamily } = JSON.parse(readFileSync("src/pcpwidget/theme.json", "utf8"));
const variables = (values, unit = "") =>
  Object.entries(values)
    .map(([name, value]) => `--pcp-${name.replace(/[A-Z]/g, "-$&").toLowerCase()}:${value}${unit};`)
    .join("");
const look =
  `.pcpwidget{${variables({ ...themes.light, fontFamily })}${variables(sizes, "px")}}` +
  `.pcpwidget[data-theme=dark]{${variables(themes.dark)}}`;

const note = "/* Generated from js/src by `npm run build`. Do not edit. */";
const entries = ["plot.ts", "comparison.ts", "plot3d.ts", "tour.ts", "page.ts", "style.css"];
const { outputFiles } = await build({
  entryPoints: entries.map((name) => `js/src/${name}`),
  outdir: "src/pcpwidget/static",
  bundle: true,
  minify: !process.argv.includes("--readable"),
  format: "esm",
  target: ["es2022", "chrome100", "firefox113", "safari16.4"],
  banner: { js: note, css: note },
  footer: { css: look },
  write: false,
});

for (const { path, text } of outputFiles) write(path, text);
