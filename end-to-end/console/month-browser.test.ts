import { issueSecret } from "@fundline/console";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { eventually } from "../agency.fixture.ts";
import { axeFindings, executablePath, launchBrowser } from "./browser.fixture.ts";
import { DAY, openConsole, PASSWORD } from "./console.fixture.ts";

const FUNDS = "fund,title,unobligated\n086-X-0162-000,Community Development Fund,600000.00\n";
const awards = (disbursed) =>
  "fund,program,region,area,project,obligated,disbursed,name,address,city,state,zip\n" +
  `086-X-0162-000,CDBG,05,01,B-25-001,250000.00,${disbursed},City of Example,1 Main Street,Example,IL,60601\n`;

/** A person at a keyboard: nothing is clicked. */
function at(page) {
  async function enter(role, name) {
    const control = page.getByRole(role, { name, exact: typeof name === "string" }).first();
    await Promise.all([page.waitForEvent("load"), control.press("Enter")]);
  }
  return {
    page,
    follow: (name) => enter("link", name),
    press: (name) => enter("button", name),
    type: (label, text) => page.getByLabel(label, { exact: true }).fill(text),
    choose: (label, name, text) =>
      page
        .getByLabel(label, { exact: true })
        .setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) }),
    async confirmForm() {
      await page.getByRole("button", { name: "Review" }).press("Enter");
      await enter("button", "Confirm and enter");
    },
    async sees(text) {
      await page.getByText(text).first().waitFor();
      expect(await axeFindings(page), page.url()).toEqual([]);
    },
  };
}

describe.skipIf(!executablePath)("an agency's first month, in a browser", () => {
  let site, browser, first, second;
  const states = async () =>
    (await site.agency.export("payments")).map(({ document, state }) => `${document} ${state}`);

  beforeAll(async () => {
    [site, browser] = await Promise.all([openConsole(), launchBrowser()]);
    const open = async () =>
      at(await (await browser.newContext({ viewport: { width: 1366, height: 768 } })).newPage());
    [first, second] = [await open(), await open()];
    for (const { page } of [first, second]) page.setDefaultTimeout(40_000);
  });
  afterAll(() => Promise.all([browser?.close(), site?.close()]));

  test("empty books lead to a name, a second person, a trial and its approval", async () => {
    await first.page.goto(
      `${site.origin}/welcome?invitation=${await issueSecret(site.agency.db, "invitation", null)}`,
    );
    await first.type("User name", "first");
    await first.type("Password", PASSWORD);
    await first.press("Save and sign in");
    await first.follow("Begin them");
    await first.sees("Name the agency");
    await first.type("Agency's name", "Valley Grants");
    await first.type("Agency location code", "12345678");
    await first.press("Save the name");
    await first.type("Their user name", "second");
    await first.press("Invite");
    await first.sees("It works once");
    const { search } = new URL(await first.page.getByLabel("Link for second").inputValue());
    await first.follow("Go on");
    await first.follow("Begin them");

    for (const [disbursed, said] of [
      ["300000.00", "more than the $250,000.00 obligated"],
      ["100000.00", "750,000.00"],
    ]) {
      await first.sees("second can approve your work");
      await first.choose("Funds sheet", "funds.csv", FUNDS);
      await first.choose("Awards sheet", "awards.csv", awards(disbursed));
      await first.press("Make the trial");
      await first.sees(said);
      if (disbursed === "300000.00") await first.follow("upload them again");
    }
    await first.press("Open the books with these figures");
    await first.sees("now waits for the second person");
    expect(await site.agency.export("journal")).toEqual([]);

    await second.page.goto(`${site.origin}/welcome${search}`);
    await second.type("Password", PASSWORD);
    await second.press("Save and sign in");
    await second.follow(/For you to decide/);
    await second.sees("open the books with 1 award");
    await second.press("Approve");
    expect(await site.agency.export("projects")).toMatchObject([{ project: "B-25-001" }]);
  });

  test("a further user waits for the approver, who alone gets the link", async () => {
    await first.follow("Users");
    await first.type("User name", "third");
    await first.press("Add the user");
    await first.sees("third waits for a second person");
    await second.follow("Approvals");
    await second.press("Approve");
    await first.follow("Users");
    expect(await first.page.getByRole("button", { name: /Make a link/ }).count()).toBe(0);
    await second.follow("Users");
    await second.press("Make a link for third");
    await second.sees("It works once");
  });

  test("one payment is stopped, and the run shows its total before the others are certified", async () => {
    for (const [document, amount] of [
      ["INV-1", "1000"],
      ["INV-2", "200"],
      ["INV-3", "30"],
    ]) {
      await first.page.goto(`${site.origin}/projects/0162/X/CDBG/B-25-001/forms/pay`);
      await first.page.locator("[name=document]").fill(document);
      await first.page.locator("[name=amount]").fill(amount);
      await first.confirmForm();
    }
    await first.follow("Payments");
    await first.sees("$1,230.00");
    await first.follow(/^Stop/);
    await first.confirmForm();
    await first.sees("Stop payment INV-3");
    await first.follow("Payments");
    await first.follow("Start a payment run…");
    await first.sees("2 payments for $1,200.00");
    await first.press("Run daily");
    await first.sees("waits to be certified");
    await second.follow("Approvals");
    await second.sees("$1,200.00");
    await second.press("Certify and send");
    await eventually(async () =>
      expect(await states()).toEqual(["INV-1 sent", "INV-2 sent", "INV-3 withdrawn"]),
    );
  });

  test("a check comes back, and its schedule is confirmed only for Treasury's amount", async () => {
    await first.follow("Payments");
    await first.follow(/^It came back/);
    await first.type("Schedule of returned checks", "PH0003");
    await first.confirmForm();
    await first.follow("Payments");
    await first.sees("Returned");
    await first.follow("Schedules");
    await first.press("Certify PHA001");
    await first.sees("PHA001 is certified");
    for (const [amount, said] of [
      ["20", "$180.00 less than the books"],
      ["200", "PH0003 is confirmed"],
    ]) {
      await first.page.locator("#date-PH0003").fill(DAY);
      await first.page.locator("#amount-PH0003").fill(amount);
      await first.press("Confirm PH0003");
      await first.sees(said);
    }
  });

  test("the checklist leads through reconciling, the trial and verifying to the close", async () => {
    await first.follow("Close");
    await first.sees("not confirmed");
    await first.follow("1 schedule");
    await first.follow("Reconcile with Treasury");
    await first.choose(
      "Treasury's confirmations",
      "march.csv",
      `Date,Schedule,Amount\n${DAY},PHA001,"1,200.00"\n${DAY},PHA009,5\n`,
    );
    await first.press("Match");
    await first.sees("The books have no such schedule");
    await first.press("Confirm 1 schedule");
    expect(await states()).toEqual(["INV-1 confirmed", "INV-2 returned", "INV-3 withdrawn"]);

    await first.follow("Close");
    await first.press("Make a trial");
    await first.sees(/SF133/);
    await first.follow("Close");
    await first.press("Verify");
    await first.sees("The books agree with the journal");
    expect(await first.page.locator(".checklist .tag").allTextContents()).toEqual([
      ...Array(5).fill("done"),
      "to do",
    ]);
    await first.follow("Close 2025-03…");
    await first.press("Close 2025-03");
    await eventually(async () =>
      expect((await site.agency.run("status")).stdout).toMatch(/open month +2025-04/),
    );
  });

  test("an operator retries a failed job from the queue dashboard, and can do no more there", async () => {
    const queue = site.agency.runtime.queues.queue("reports");
    const job = await queue.add("reports", { task: "none" });
    const failedAt = async () => (await queue.getJob(job.id)).finishedOn;
    const before = await eventually(
      async () => (await failedAt()) ?? Promise.reject(new Error("it has not failed")),
    );
    await first.page.goto(`${site.origin}/queues/queue/reports?status=failed`);
    await first.page.getByRole("button", { name: "Retry all" }).press("Enter");
    await first.page.getByRole("button", { name: "Confirm" }).press("Enter");
    await eventually(async () => expect(await failedAt()).toBeGreaterThan(before));
    const pausing = await first.page.evaluate(
      async () => (await fetch("/queues/api/queues/reports/pause", { method: "PUT" })).status,
    );
    expect([pausing, await queue.isPaused()]).toEqual([403, false]);
  });
});
