import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { SESSION_COOKIE } from "../../services/console/src/guard.ts";
import { axeFindings, executablePath, launchBrowser } from "./browser.fixture.ts";
import { BANK_ACCOUNT } from "./console.fixture.ts";
import { FUND, GARY, grantPath, openGrantsOffice } from "./grants.fixture.ts";

const [G1, G2] = [grantPath("G-1"), grantPath("G-2")];

describe.skipIf(!executablePath)("grants, by keyboard in a browser", () => {
  let site, browser, page;
  const complaints = [];

  async function signIn(user, path, options) {
    await page?.context().close();
    const context = await browser.newContext({
      viewport: { width: 1366, height: 768 },
      ...options,
    });
    await context.addCookies([
      { name: SESSION_COOKIE, value: site.sessions[user], url: site.origin },
    ]);
    page = await context.newPage();
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on(
      "console",
      (line) => /Content Security/.test(line.text()) && complaints.push(line.text()),
    );
    await page.goto(site.origin + path);
  }

  const see = (text) => page.getByText(text).locator("visible=true").first().waitFor();
  const accessible = async () => expect(await axeFindings(page), page.url()).toEqual([]);
  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = (label) => page.getByRole("main").getByLabel(label).first();
  const grant = (path) => site.get("ada", `/api${path}`);

  async function tabTo(target) {
    await target.waitFor();
    const found = await target.elementHandle();
    for (let presses = 0; presses < 150; presses++) {
      if (await found.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press("Tab");
    }
    throw new Error(`Tab does not reach ${target}`);
  }

  async function press(target, key = "Enter") {
    await tabTo(target);
    await page.keyboard.press(key);
  }

  async function open(title) {
    await press(page.getByRole("link", { name: title, exact: true }));
    await page.getByRole("heading", { level: 1, name: title }).waitFor();
    await page.waitForLoadState();
  }

  async function type(answers) {
    for (const [label, text] of Object.entries(answers)) {
      await tabTo(field(label));
      await page.keyboard.type(text);
    }
  }

  async function review(shown) {
    await press(button("Review"));
    await see(shown);
    await accessible();
  }

  async function confirm() {
    await press(button("Confirm and enter"));
    await see("Entered:");
    await accessible();
  }

  /** A whole task from the page that offers it. */
  async function task(title, answers, shown) {
    await open(title);
    await accessible();
    await type(answers);
    await review(shown);
    await confirm();
  }

  beforeAll(async () => {
    [site, browser] = await Promise.all([openGrantsOffice(), launchBrowser()]);
  });
  afterEach(() => expect(complaints).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  test("Headquarters takes an appropriation down the chain, from empty books", async () => {
    await signIn("ada", "/funds");
    await accessible();
    const amounts = {
      "New appropriation": "9,000",
      "New apportionment": "9000",
      "Held by region 05": "5000",
    };
    await task("Distribute funds", amounts, "Raise the allotment by $5,000.00");
  });

  test("a region hands its funds down, and awards a grant with its payee", async () => {
    await signIn("chicago", "/funds");
    await task("Distribute funds", { "Area 05-01": "3000" }, "Raise the funds of area 05-01");
    const award = {
      "Grant number": "g-1",
      Amount: "1000",
      "Payee's name": GARY.name,
      "Street address": GARY.address,
      City: GARY.city,
      State: "Indiana",
      ZIP: GARY.zip,
    };
    await task("Award a grant", award, "Award $1,000.00 as grant G-1");
    expect(page.url()).toBe(site.origin + G1);
    expect(await grant(G1)).toMatchObject({ contracted: "1000.00", payee: GARY });
  });

  test("a payment is refused, mended, and entered once despite a double click and the back button", async () => {
    await signIn("ada", G1);
    await open("Pay");
    await type({ Amount: "4000", "Invoice or voucher": "INV-1" });
    await review("increase the grant first");
    await press(page.getByRole("link", { name: /Exceeds Contract/ }));
    await page.keyboard.press("Control+A");
    await page.keyboard.type("40\n");
    await see("Pay $40.00");
    await field("Amount").fill("400");
    expect(await button("Confirm and enter").isVisible()).toBe(false);
    await review("Pay $400.00");
    expect(await page.getByRole("row", { name: /Left to pay/ }).innerText()).toMatch(
      /1,000.00\s+600.00/,
    );

    await button("Confirm and enter").dblclick({ delay: 30 });
    await see(/Entered:|entered again/);
    await page.goBack();
    expect(await field("Amount").inputValue()).toBe("");
    await page.goForward();
    expect((await grant(`${G1}/entries`)).items.map(({ tac }) => tac)).toEqual(["301", "176N"]);
    expect((await site.get("ada", "/api/recycle")).total).toBe(0);
  });

  test("its invoice is attached, and the approver downloads it before certifying", async () => {
    const file = field("An invoice, agreement");
    // The browser takes a moment to begin handing choosers over, and one opened sooner is missed.
    const choosing = page.waitForEvent("filechooser");
    await tabTo(file);
    const [chooser] = await Promise.all([choosing, page.keyboard.press("Space")]);
    const buffer = Buffer.from("<h1>Invoice 1</h1>");
    await chooser.setFiles({ name: "invoice.html", mimeType: "text/html", buffer });
    await type({ "It belongs to": "Disb" });
    await press(button("Attach"));
    await page.getByRole("cell", { name: /Disbursement INV-1, \$400.00/ }).waitFor();
    await accessible();

    await site.prepare();
    await signIn("ben", "/approvals");
    await accessible();
    const saving = page.waitForEvent("download");
    await press(page.getByRole("link", { name: "invoice.html" }));
    expect(readFileSync(await (await saving).path())).toEqual(buffer);
    await press(button("Certify and send"));
    await page.locator(".alert.success").waitFor();
  });

  test("the region increases, reduces, bills, takes a refund and moves a charge", async () => {
    await site.enter("chicago", FUND, "award", { project: "G-2", amount: "500" });
    await signIn("chicago", G1);
    await task("Increase", { "Increase by": "200" }, "Raise the contract by $200.00");
    await task("Reduce", { "Reduce by": "100" }, "Cancel $100.00 of the contract");
    await task("Bill", { Amount: "50" }, "Bill the grantee $50.00");
    await task(
      "Record a refund",
      { "Amount received": "50", "Check or receipt": "CK-9" },
      "Collect $50.00",
    );
    await task("Move a charge", { "Number of the right": "G-2", Amount: "150" }, "Move $150.00");
    expect(await grant(G1)).toMatchObject({ contracted: "1050.00", disbursed: "200.00" });
    expect((await grant(G2)).disbursed).toBe("150.00");
  });

  test("it changes the payee, which waits, and closes the grant out", async () => {
    const bank = { "Routing number": "123456780", "Account number": BANK_ACCOUNT };
    await task("Change the payee", bank, "Change Waits for a Second Person");
    expect(await page.content()).not.toContain(BANK_ACCOUNT);
    await open("Close out");
    await press(field("Take back the $850.00"), "Space");
    await review("Close the grant out");
    await confirm();
    expect(await grant(G1)).toMatchObject({ state: "closed", contracted: "200.00" });
  });

  test("an entry leads to its file, whose original is saved", async () => {
    await press(page.getByRole("link", { name: "close-out-G-1.csv" }).first());
    const saving = page.waitForEvent("download");
    await press(page.getByRole("link", { name: "Download it" }));
    expect(readFileSync(await (await saving).path(), "utf8")).toContain("901");
    await accessible();
  });

  test("on a phone with no script, a form works, and its review sent again enters nothing", async () => {
    const G3 = grantPath("G-3");
    await site.enter("ada", FUND, "distribute", {
      appropriated: "20",
      apportioned: "20",
      area_05_01: "20",
    });
    await site.enter("chicago", FUND, "award", { project: "G-3", amount: "10" });
    const phone = { viewport: { width: 375, height: 700 }, javaScriptEnabled: false };
    await signIn("chicago", `${G3}/forms/increase`, phone);
    await field("Increase by").fill("9");
    const reviewing = page.waitForRequest((request) => request.method() === "POST");
    await button("Review").click();
    await see("Raise the contract by $9.00");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await button("Confirm and enter").click();
    await see("Entered:");
    const entries = page.getByRole("region", { name: "Entries" });
    expect(await entries.evaluate((table) => table.scrollWidth - table.clientWidth)).toBe(0);
    // Going back, the browser offers to send the review again.
    const form = Object.fromEntries(new URLSearchParams((await reviewing).postData()));
    const again = await page.request.post(`${site.origin}${G3}/forms/increase`, { form });
    expect(await again.text()).toContain("Nothing was entered again");
    expect((await grant(G3)).contracted).toBe("19.00");
  });
});
