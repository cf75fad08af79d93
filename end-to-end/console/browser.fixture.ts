import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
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
