/** Imports point one way between the folders of js/src. Biome forbids cycles between files. */
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../src");
/** Each may import only itself and those before it. The entry files come last. */
const LAYERS = `util theme model layout raster dom view controls a11y interact persistence menus
marks shell offline widgets frame page plot comparison plot3d tour`.split(/\s/);

const layerOf = (path: string): number =>
  LAYERS.indexOf(relative(ROOT, path).split(sep)[0].replace(/\.ts$/, ""));

test("every import points to an earlier layer", () => {
  const names = readdirSync(ROOT, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => name.endsWith(".ts")).map((name) => join(ROOT, name));
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
  const backwards = files.flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/from "(\.[^"]+)"/g)]
      .filter(([, target]) => layerOf(join(dirname(file), target)) > layerOf(file))
      .map(([, target]) => `${relative(ROOT, file)} imports ${target}`),
  );
  expect(backwards).toEqual([]);
});
