import { readFileSync } from "node:fs";
import { build } from "rolldown";

// Node takes a quarter of a second to find and read the workspaces' three hundred modules, so the
// command runs from a few joined files instead. Zod's hundred are joined too, with the plug-in that
// must share its registry. Other packages' code stays where npm put it.

/** Migrations, assets and programs are found from a module's own place, so each is told what that was. */
const keepPlaces = {
  name: "keep-places",
  transform(code, id) {
    const [, workspace, file] = /^(.*)\/dist\/(.*)$/.exec(id) ?? [];
    if (!file || !code.includes("import.meta.url")) return null;
    const { name } = JSON.parse(readFileSync(`${workspace}/package.json`, "utf8"));
    return code.replaceAll(
      "import.meta.url",
      `new URL("${file}", import.meta.resolve("${name}")).href`,
    );
  },
};

function licencesIn({ moduleIds }) {
  const folders = new Set(
    moduleIds.flatMap((id) => /^.*node_modules\/[\w-]*zod/.exec(id)?.[0] ?? []),
  );
  return [...folders]
    .map((folder) => `/*!\n${readFileSync(`${folder}/LICENSE`, "utf8")}*/`)
    .join("\n");
}

await build({
  input: "packages/cli/dist/main.js",
  // The entry awaits the commands that it loads, so none of them may import anything from it.
  preserveEntrySignatures: "strict",
  platform: "node",
  external:
    /^(?![./\0]|@fundline\/|@oxc-project\/|zod\b|fastify-type-provider-zod$|@fastify\/error$)/,
  plugins: [keepPlaces],
  output: { dir: "packages/cli/dist/joined", chunkFileNames: "[name].js", postBanner: licencesIn },
});
