import { readFileSync } from "node:fs";
import { issueSecret } from "@fundline/console";
import { writeBatch } from "@fundline/pas";
import axe from "axe-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { projectCard } from "../agency.fixture.ts";
import { executablePath, launchBrowser } from "./browser.fixture.ts";
import { DAY, fillBooks, holdPayments, openConsole, PASSWORD, payee } from "./console.fixture.ts";

describe.skipIf(!executablePath)("in a browser", () => {
  let site, books, browser, page;
  const complaints = [];

  const visit = (path) => page.goto(site.origin + path);
  const press = (name) => page.getByRole("button", { name, exact: true }).last().click();
  const see = (text) => page.getByText(text).first().waitFor();

  async function expectAccessible() {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() =>
      window.axe.run({ resultTypes: ["violations"] }),
    );
    const serious = violations.filter(
      ({ impact }) => impact === "serious" || impact === "critical",
    );
    expect(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      page.url(),
    ).toEqual([]);
  }

  beforeAll(async () => {
    [site, browser] = await Promise.all([openConsole(), launchBrowser()]);
    page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on(
      "console",
      (line) => /Content Security Policy/.test(line.text()) && complaints.push(line.text()),
    );
    page.on(
      "request",
      (request) =>
        /^(?!data:|blob:)/.test(request.url()) &&
        !request.url().startsWith(site.origin) &&
        complaints.push(request.url()),
    );
  });
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  test("the first link makes a controller, who finds empty books", async () => {
    await visit(`/welcome?invitation=${await issueSecret(site.agency.db, "invitation", null)}`);
    await expectAccessible();
    await page.getByLabel("User name").fill("first");
    await page.getByLabel("Password").fill(PASSWORD);
    await press("Save and sign in");
    await see("No file has come in yet.");
    await site.addUsers();
    books = await fillBooks(site);
  });

  test("a batch is uploaded, and its refusal is mended from the keyboard and posts", async () => {
    const cards = [
      projectCard("176N", "CHI-2", 950_00n, DAY),
      { ...projectCard("301", "CHI-2", 1200_00n, DAY), document: "V9", schedule: "PHA901" },
    ];
    await site.upload("controller", "payee.csv", payee("HP1", "05", "CHI-2", "Lakeshore Flats"));
    await visit("/files");
    await page.getByLabel("Cards, a spreadsheet").setInputFiles({
      name: "march.txt",
      mimeType: "text/plain",
      buffer: Buffer.from(writeBatch("HM1", cards)),
    });
    await press("Upload");
    await page.locator("#live[data-running=false]").waitFor();
    const file = page.url();
    await page.getByRole("link", { name: "Correct it" }).click();
    await see("$1,200.00 requested, $950.00 available");
    expect(await page.locator(".card mark").textContent()).toBe("0000000120000");

    expect(await page.locator(".note").innerText()).toMatch(
      /Lakeshore Flats[^]*Contracted\s+\$950/,
    );
    const corrected = page.url();

    await page.waitForLoadState();
    await page.keyboard.press("e");
    await page.keyboard.type("950");
    await see("With this change it would post.");
    const save = await page.getByRole("button", { name: "Save and try again" }).boundingBox();
    expect(save.y + save.height).toBeLessThanOrEqual(768);
    await expectAccessible();
    await page.keyboard.press("Enter");
    await see("1 transaction posted.");
    await page.goto(corrected);
    await see("Line 3 no longer waits");
    await page.goto(file);
    await see("It has since posted");

    await visit("/projects/0162/X/CDB/CHI-2");
    expect(await page.getByRole("row", { name: /^Disbursed/ }).textContent()).toContain("$950.00");
  });

  test("a row in plain words, with no year, is shown with its TAC and its project's balances", async () => {
    await site.upload(
      "controller",
      "plain.csv",
      `batch,tac,program,project,document,amount,date\nHM2,payment,CDB,CHI-2,V10,5,${DAY}\n`,
    );
    await visit("/recycle?batch=HM2");
    expect(await page.locator("#selected").innerText()).toBe("301 Disbursement");
    expect(await page.locator(".note").innerText()).toMatch(/Lakeshore Flats[^]*Disbursed\s+\$950/);
  });

  test("ticked transactions are deleted once that is confirmed", async () => {
    await visit("/recycle?batch=601");
    await page.getByLabel("Tick all on this page").check();
    await page.locator(".bulk").getByRole("button", { name: "Delete" }).click();
    await see("Delete 1 transaction?");
    await expectAccessible();
    await press("Delete");
    await see("1 transaction deleted.");
    expect((await site.get("dallas", "/api/recycle")).total).toBe(0);
  });

  test("a held payment is released, with a reason", async () => {
    await holdPayments(site);
    await visit("/");
    await page.getByRole("link", { name: "Payments held 2" }).click();
    await page.getByLabel("Reason").first().fill("The check by hand was void");
    await press("Release batch 511, line 2");
    await see("it is to be paid, though");
    await visit("/recycle?batch=512");
    await page.getByLabel("Reason for the release").waitFor();
    await expectAccessible();
  });

  test("a month is closed, and a report is downloaded", async () => {
    await visit("/control");
    await page.getByRole("link", { name: "Final month-end" }).click();
    await see("Close 2025-03 for good.");
    await press("Close 2025-03");
    await see("2025-03 is closed, and 2025-04 is open.");

    await visit("/reports/SNCA");
    const [download] = await Promise.all([page.waitForEvent("download"), press("CSV")]);
    expect(download.suggestedFilename()).toBe(`SNCA-${DAY}.csv`);
    expect(readFileSync(await download.path(), "utf8")).toMatch(/CHI-2.*950\.00/);
  });

  test("no page has a serious fault for axe, and no page or list is wider than a telephone", async () => {
    const examples = {
      "/files/:id": `/files/${books.chicago.id}`,
      "/projects/:appropriation/:year/:program/:project": "/projects/0162/X/CDB/DAL-1",
      "/projects/:appropriation/:year/:program/:project/forms/:form":
        "/projects/0162/X/CDB/DAL-1/forms/payee",
      "/funds/:appropriation/:year/:program/forms/:form": "/funds/0162/X/CDB/forms/award",
      "/funds/forms/:form": "/funds/forms/distribute",
      "/control/confirm": "/control/confirm?routine=daily",
      "/control/runs/:id": `/control/runs/${books.run}`,
      "/reports/:id": "/reports/CICA?view=yes",
      "/reports/filed": "/reports/filed?limit=5",
      "/tables/:name": "/tables/programs?edit=CDB",
      "/cases/query": "/cases/query?view=yes",
      "/cases/:form/:fileNumber": "/cases/930.1A/06-25-01-0001-1",
      "/cases/:form/:fileNumber/change": "/cases/930.1A/06-25-01-0001-1/change",
      "/cases/:form/:fileNumber/close": "/cases/930.1A/06-25-01-0001-1/close",
    };
    // These books have no opening. Its page is tried where books are begun.
    const pages = site.routes.filter(
      ({ method, url }) =>
        method === "GET" &&
        !/^\/(api|assets|queues|healthz|metrics|welcome|begin\/openings)|\/original$/.test(url),
    );
    await page.setViewportSize({ width: 375, height: 700 });
    for (const { url } of pages) {
      expect((await visit(examples[url] ?? url)).status(), url).toBe(200);
      await expectAccessible();
      expect(
        await page.evaluate(() => document.documentElement.scrollWidth),
        url,
      ).toBeLessThanOrEqual(375);
      const cutOff = await page
        .locator(".scroll:has(> .grid)")
        .evaluateAll((all) =>
          all.filter((box) => box.scrollWidth > box.clientWidth).map((box) => box.ariaLabel),
        );
      expect(cutOff, url).toEqual([]);
    }
  });

  test("Bull Board loads, and no page has failed or asked another site for anything", async () => {
    await visit("/queues");
    await page.locator("main").getByText("intake").first().waitFor();
    expect(complaints).toEqual([]);
  });
});
