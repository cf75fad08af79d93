import { FORMS } from "@fundline/ccrs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SESSION_COOKIE } from "../../services/console/src/guard.ts";
import { axeFindings, executablePath, launchBrowser } from "./browser.fixture.ts";
import { DAY, openConsole, USERS } from "./console.fixture.ts";

const FIRST = "/cases/930.1A/05-25-03-0001-1";

let site;

beforeAll(async () => {
  site = await openConsole();
  await site.addUsers({ ...USERS, intake: { role: "case-worker", office: "05" } });
});
afterAll(() => site?.close());

const fieldsOf = async (path) =>
  (await site.get("controller", `/api${path}?complainant=shown`)).current.fields;
const patch = (path, fields, user = "controller") =>
  site.ask(user, `/api${path}`, { method: "PATCH", json: { fields } });

describe.skipIf(!executablePath)("a case worker, in a browser", () => {
  let browser, page;

  beforeAll(async () => {
    browser = await launchBrowser();
    page = await browser.newPage({ viewport: { width: 1366, height: 768 }, locale: "en-US" });
    await page
      .context()
      .addCookies([{ name: SESSION_COOKIE, value: site.sessions.intake, url: site.origin }]);
  });
  afterAll(() => browser?.close());

  const see = (text) => page.getByText(text).first().waitFor();
  const expectAccessible = async () => expect(await axeFindings(page), page.url()).toEqual([]);

  /** Presses Tab until it comes to something. */
  async function tabTo(locator) {
    await locator.waitFor();
    for (let presses = 0; presses < 120; presses++) {
      if (await locator.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`the keyboard cannot reach ${locator}`);
  }
  const type = (label, text) =>
    tabTo(page.getByLabel(label, { exact: true })).then(() => page.keyboard.type(text));
  async function go(role, name) {
    await tabTo(page.getByRole(role, { name, exact: true }));
    await Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
  }

  test("adds a complaint with two bases by keyboard, and is stopped at a date in the future", async () => {
    await page.goto(site.origin);
    await expectAccessible();
    await go("link", "Add a case");
    await expectAccessible();
    await go("link", FORMS[0].title);
    await type("Received", "03032052");
    await type("Respondent", "=Total Realty, Inc.");
    await type("State", "IL");
    for (const box of ["Race", "National origin", "Rental"]) await type(box, " ");
    await type("Complainant's name", "Doe, Samplename");
    await type("Complainant's telephone", "+1 312 555 0100");
    await go("button", "Add the case");
    await see("it is in the future");
    await expectAccessible();
    expect((await site.get("intake", "/api/files")).total).toBe(0);

    await type("Received", "03032025");
    await go("button", "Add the case");
    await see("Case 05-25-03-0001-1 was added.");
    await expectAccessible();
    expect(await fieldsOf(FIRST)).toEqual({
      received: "2025-03-03",
      respondent: "=Total Realty, Inc.",
      state: "IL",
      complainant: "Doe, Samplename",
      complainant_phone: "+1 312 555 0100",
      basis: "race, national-origin",
      issue: "rental",
    });
  });

  test("changes it without seeing the complainant, or undoing what another changed meanwhile", async () => {
    await go("link", "Change");
    expect(await page.content()).not.toContain("Samplename");
    await expectAccessible();
    await patch(FIRST, { city: "Gary", state: "IN" });
    await type("Rental", " ");
    await type("Investigation started", "03102025");
    await go("button", "Save the changes");
    await see("was changed.");
    const fields = await fieldsOf(FIRST);
    expect(fields).toMatchObject({
      city: "Gary",
      state: "IN",
      investigation_started: "2025-03-10",
      complainant: "Doe, Samplename",
    });
    expect(fields).not.toHaveProperty("issue");
  });

  test("is shown the complainant on asking, which the audit trail records", async () => {
    const shown = async () =>
      (await site.agency.run("export", "audit")).stdout.match(/intake,complainant-shown/g);
    expect(await shown()).toBeNull();
    await go("link", "Change");
    await go("link", "Open this form with them shown");
    expect(await page.getByLabel("Complainant's name").inputValue()).toBe("Doe, Samplename");
    expect(await shown()).toHaveLength(1);
    await go("button", "Save the changes");
    await see("Nothing was changed.");
  });

  test("closes it", async () => {
    await go("link", "Close");
    await expectAccessible();
    await type("How it was closed", "Conciliated");
    await type("Compensation", "$1,500");
    await go("button", "Close the case");
    await see("was closed.");
    expect(await fieldsOf(FIRST)).toMatchObject({
      closed: DAY,
      closing_code: "01",
      compensation: "1500.00",
    });
  });

  test.for(FORMS.slice(1))("adds and closes a $number, at a phone's width", async ({ number }) => {
    await page.setViewportSize({ width: 375, height: 700 });
    await page.goto(`${site.origin}/cases/new?form=${number}`);
    await expectAccessible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    if (number === "948")
      await page.getByLabel("File number", { exact: true }).fill("05-25-03-0001-1");
    await page.getByLabel("Received").fill("2025-03-04");
    await page.getByRole("button", { name: "Add the case" }).click();
    await page.getByRole("link", { name: "Close", exact: true }).click();
    await page.getByLabel("How it was closed").selectOption("08");
    await page.getByRole("button", { name: "Close the case" }).click();
    await see("was closed.");
    expect(
      (await site.get("intake", `/api/cases?form=${number}&standing=closed`)).items,
    ).toMatchObject([{ messages: [] }]);
  });
});

describe("through the API", () => {
  const CASE = "/cases/930.2/06-25-10-0001-4";
  const add = (user, more) =>
    site.ask(user, "/api/cases", {
      json: { form: "930.2", authority: "4", fields: { received: "2024-10-07" }, ...more },
    });

  test("a case takes its region's next number in the fiscal year", async () => {
    expect((await add("dallas")).json()).toMatchObject({
      finished: true,
      fileNumber: "06-25-10-0001-4",
    });
    expect((await add("controller", { region: "6" })).json().fileNumber).toBe("06-25-10-0002-4");
  });

  test.for([
    ["controller", {}, "region"],
    ["dallas", { region: "05" }, "fileNumber"],
    ["dallas", { fileNumber: "06-25-10-0001-4" }, "fileNumber"],
    ["dallas", { authority: "1" }, "authority"],
    ["dallas", { form: "931" }, "form"],
    ["dallas", { fields: {} }, "fields.received"],
  ])("%s with %o is told of %s", async ([user, more, field]) => {
    expect((await add(user, more)).json()).toMatchObject({ code: "invalid", field });
  });

  test("it is closed once, reopened and closed again, and by no other region", async () => {
    const close = (user) =>
      site.ask(user, `/api${CASE}/close`, {
        json: { fields: { closed: DAY, closing_code: "08" } },
      });
    expect([
      (await close("intake")).status,
      (await patch(CASE, { city: "X" }, "intake")).status,
    ]).toEqual([404, 404]);
    expect([(await close("dallas")).status, (await close("dallas")).status]).toEqual([200, 400]);
    await patch(CASE, { closed: "", closing_code: "" });
    expect(await fieldsOf(CASE)).toEqual({ received: "2024-10-07" });
    expect((await close("dallas")).json().finished).toBe(true);
    expect((await fieldsOf(CASE)).closed).toBe(DAY);
  });

  test("the template, filled in, is taken, and its complaint is counted under each basis", async () => {
    const { text } = await site.ask("intake", "/api/templates/cases");
    const row = {
      form: "930.1A",
      action: "A",
      file_number: "05-25-02-0100-1",
      received: "2025-02-03",
      basis: "sex; age",
    };
    const cells = text
      .trim()
      .split(",")
      .map((heading) => row[heading] ?? "");
    expect((await site.upload("intake", "cases.csv", `${text}${cells}\n`)).tally).toMatchObject({
      posted: 1,
      warned: 0,
    });
    const { notes, sections } = await site.get(
      "intake",
      "/api/reports/CASES-WORKLOAD?month=2025-02",
    );
    expect([sections[0].rows, sections[2].rows]).toMatchObject([
      [{ region: "05", total: 1 }],
      [
        { basis: "age", total: 1 },
        { basis: "sex", total: 1 },
      ],
    ]);
    expect(notes.join()).toContain("under each of its bases");
  });
});
