import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  )
  .find((path) => existsSync(path));

if (!executablePath)
  process.stderr.write("The browser tests are skipped: there is no Chromium on PATH.\n");

export const launchBrowser = () =>
  chromium.launch({
    executablePath,
    args: ["--disable-background-networking", "--disable-component-update"],
  });

/** Whatever axe finds on the page, of any weight. */
export async function axeFindings(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
