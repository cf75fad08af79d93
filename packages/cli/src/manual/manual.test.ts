import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newAgency, QUICK } from "../../../../end-to-end/agency.fixture.ts";
import { REFERENCE_FOLDER, referencePages } from "./pages.ts";

const ROOT = new URL("../../", REFERENCE_FOLDER);

const read = (path, from = ROOT) => readFileSync(new URL(path, from), "utf8");

test("the committed reference is what `npm run docs` writes", () => {
  const pages = referencePages();
  expect(readdirSync(REFERENCE_FOLDER).toSorted()).toEqual(Object.keys(pages).toSorted());
  for (const [name, text] of Object.entries(pages))
    expect(read(name, REFERENCE_FOLDER), `${name} is stale: run \`npm run docs\``).toBe(text);
});

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("every link in the manual leads to a file, and to a heading that it has", () => {
  const pages = readdirSync(new URL("docs/", ROOT), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`);
  const broken = ["README.md", ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].flatMap(([, link]) => {
      const target = new URL(link, new URL(page, ROOT));
      const anchor = target.hash.slice(1);
      const found = existsSync(target) && (!anchor || anchorsOf(read(target)).includes(anchor));
      return found ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

/** A file is a block that follows its name and a colon; a `console` block is commands and their output. */
const EXAMPLE = /`([\w-]+\.(?:csv|txt))`:\n\n```\w*\n(.*?)```|```console\n(.*?)```/gs;

/** A command may have its output kept in a variable, or be given one as its token. */
const COMMAND = /^(?:(\w+)=\$\(|FUNDLINE_TOKEN=\$(\w+) )?fundline (.*?)\)?$/;

const OUTBOX_PATH = /[\w-]+\/\d{4}-\d\d-\d\d\/\S+/g;

/** The output must be the lines shown, where `...` stands for any text. */
function asPattern(shown) {
  const parts = shown.trim().split(/\s*\.\.\.\s*/);
  return new RegExp(
    `^${parts.map((part) => part.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join(".*")}$`,
    "s",
  );
}

test.for([
  ["docs/getting-started.md"],
  ["docs/cases.md"],
  ["docs/by-code.md", "docs/pas-input.md", "docs/corrections.md", "docs/payments.md"],
])("the commands from %s on print what the manual shows", async (pages) => {
  const agency = await newAgency(QUICK);
  const [files, tokens] = [new Map(), new Map()];
  for (const page of pages) {
    let commands = 0;
    for (const [, name, content, session] of read(page).matchAll(EXAMPLE)) {
      if (name) files.set(name, agency.write(name, content));
      for (const step of session?.split(/^\$ /m).slice(1) ?? []) {
        const [line, ...shown] = step.replaceAll("\\\n", "").split("\n");
        const [, kept, token, typed] = COMMAND.exec(line);
        const words = typed.split(/ +/).map((word) => files.get(word) ?? word);
        agency.environment.FUNDLINE_TOKEN = tokens.get(token) ?? "";
        const { status, stdout: printed, stderr } = await agency.run(...words);
        if (kept) tokens.set(kept, printed.trim());
        const stdout = kept ? "" : printed;
        expect(status, `${page}: ${line}\n${stderr}`).toBeLessThan(2);
        expect(stdout.trim(), `${page}: ${line}`).toMatch(asPattern(shown.join("\n")));
        for (const [path] of shown.join("\n").matchAll(OUTBOX_PATH))
          expect(existsSync(join(agency.home, "outbox", path)), path).toBe(true);
        commands++;
      }
    }
    expect(commands, page).toBeGreaterThan(0);
  }
  expect((await agency.run("verify")).status).toBe(0);
});
