// The linter's one rule of our own. `.oxlintrc.json` gives it each source folder's parts, lowest first.
import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";

const REPOSITORY = fileURLToPath(new URL("..", import.meta.url));

/** The folder or file directly under `root` that holds `path`, if any does. */
function partOf(root, path) {
  const [part] = relative(resolve(REPOSITORY, root), path).split(sep);
  return part === ".." ? undefined : part;
}

function checkImports(context, root, order) {
  const own = partOf(root, context.filename);
  if (!order.includes(own)) {
    const message = `Give ${own} its place in the order of ${root}, in .oxlintrc.json.`;
    return { Program: (node) => context.report({ node, message }) };
  }
  function check({ source }) {
    if (!source?.value?.startsWith(".")) return;
    const imported = partOf(root, resolve(dirname(context.filename), source.value));
    if (order.indexOf(imported) <= order.indexOf(own)) return;
    const message = `${own} may not import ${imported}, which stands above it: ${order.join(" < ")}.`;
    context.report({ node: source, message });
  }
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportAllDeclaration: check,
    ExportNamedDeclaration: check,
    TSImportType: check,
  };
}

const importDownward = {
  meta: {
    schema: [
      { type: "object", additionalProperties: { type: "array", items: { type: "string" } } },
    ],
  },
  create(context) {
    const [orders] = context.options;
    const root = Object.keys(orders).find((folder) => partOf(folder, context.filename));
    return root ? checkImports(context, root, orders[root]) : {};
  },
};

export default { meta: { name: "fundline" }, rules: { "import-downward": importDownward } };
