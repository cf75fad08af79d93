import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));

const read = (...path) => readFileSync(join(ROOT, ...path), "utf8");
const manifest = JSON.parse(read("package.json"));

const filesUnder = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(join(ROOT, folder), join(entry.parentPath, entry.name)));

let packed;

beforeAll(() => {
  const flags = ["--dry-run", "--json", "--ignore-scripts", "--foreground-scripts=false"];
  const listing = execFileSync("npm", ["pack", ...flags], { cwd: ROOT, encoding: "utf8" });
  packed = JSON.parse(listing)[0].files.map(({ path }) => path);
});

test("the tarball holds what each workspace runs with, and nothing else", () => {
  const bundled = ["packages", "services"]
    .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => join(parent, name)))
    .filter((folder) => folder !== "packages/library")
    .flatMap((folder) => {
      const { name } = JSON.parse(read(folder, "package.json"));
      return filesUnder(folder)
        .filter((file) => !/^(src|bin|node_modules)\/|^tsconfig\.json$/.test(file))
        .filter((file) => !file.startsWith("dist/") || file.endsWith(".js"))
        .map((file) => `node_modules/${name}/${file}`);
    });
  const own =
    /^(package\.json|README\.md|docs\/.*|monitoring\/alerts\.yml|packages\/(cli\/bin|library\/dist)\/[^.].*)$/;
  expect(
    packed.filter((path) => !own.test(path)).toSorted(),
    "@fundline/cli must depend on a workspace, and the workspace must list its `files`",
  ).toEqual(bundled.toSorted());
  const entries = [manifest.bin.fundline, ...Object.values(manifest.exports["."])];
  expect(packed).toEqual(expect.arrayContaining(entries.map((path) => join(path))));
});

/** The packages that the tarball's code imports or resolves. */
function packagesLoaded() {
  const loading = /(?:^(?:import|export)\b[^;]*? from |\bimport\(|\.resolve\()\s*["`]([^"`]+)/gm;
  const names = packed
    .filter((path) => path.endsWith(".js"))
    .flatMap((path) => [...read(path).matchAll(loading)])
    .map(([, specifier]) => /^(@[^/]+\/)?[^/]*/.exec(specifier)[0])
    .filter((name) => !/^(\.|$|node:|@fundline\/)/.test(name) && !builtinModules.includes(name));
  return [...new Set(names)];
}

test("the dependencies are exactly the packages that the code loads", () => {
  const declared = Object.keys(manifest.dependencies).filter((name) => name !== "@fundline/cli");
  expect(packagesLoaded().toSorted()).toEqual(declared.toSorted());
});

test("the library's types mention no other package", () => {
  const mentions = packed
    .filter((path) => path.endsWith(".d.ts"))
    .filter((path) => /(from |import\()"[^.]/.test(read(path)));
  expect(mentions).toEqual([]);
});

test("the lock file names no registry", () => {
  const { packages } = JSON.parse(read("package-lock.json"));
  expect(Object.values(packages).filter(({ resolved = "" }) => resolved.includes(":"))).toEqual([]);
});
