import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { REPORT_STYLES } from "@fundline/shared";
import { type App, page } from "./app.ts";

const own = (name: string) => () => readFile(new URL(`../assets/${name}`, import.meta.url));

const font = (weight: number) => () =>
  readFile(
    createRequire(import.meta.url).resolve(
      `@fontsource/public-sans/files/public-sans-latin-${weight}-normal.woff2`,
    ),
  );

const STYLES = ["base", "tables", "forms", "charts", "layout", "workbench", "tasks"];

const styles = async () =>
  Buffer.concat(await Promise.all(STYLES.map((name) => own(`styles/${name}.css`)())));

const ASSETS = [
  ["console.css", "text/css", styles],
  ["report.css", "text/css", async () => REPORT_STYLES],
  ["console.js", "text/javascript", own("console.js")],
  ["icon.svg", "image/svg+xml", own("icon.svg")],
  ["public-sans-400.woff2", "font/woff2", font(400)],
  ["public-sans-700.woff2", "font/woff2", font(700)],
] as const;

export function assetRoutes(app: App): void {
  for (const [name, type, read] of ASSETS) {
    app.get(`/assets/${name}`, page("nothing", {}), async (_request, reply) =>
      reply
        .type(type)
        .header("cache-control", "max-age=3600")
        .send(await read()),
    );
  }
}
