import { once } from "node:events";
import { createServer, request } from "node:http";
import { issueSecret } from "@fundline/console";
import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildServer } from "../../services/console/src/server.ts";
import { projectCard } from "../agency.fixture.ts";
import { executablePath, launchBrowser } from "./browser.fixture.ts";
import { DAY, fillBooks, openConsole, PASSWORD } from "./console.fixture.ts";

const PATH = "/apps/ledger";

describe.skipIf(!executablePath)("behind a proxy, under a path", () => {
  let site, browser, proxy, base, takesPathOff;
  const strays = [];

  beforeAll(async () => {
    proxy = createServer((asked, answer) => {
      const { url, method, headers } = asked;
      if (!url.startsWith(PATH)) return void (strays.push(url), answer.writeHead(404).end());
      const path = takesPathOff ? url.slice(PATH.length).replace(/^\/?/, "/") : url;
      const passed = request(site.origin + path, { method, headers }, (reply) => {
        if (reply.statusCode === 404) strays.push(url);
        reply.pipe(answer.writeHead(reply.statusCode, reply.headers));
      });
      asked.pipe(passed.on("error", () => answer.destroy()));
    }).listen(0, "127.0.0.1");
    await once(proxy, "listening");
    base = `http://127.0.0.1:${proxy.address().port}${PATH}`;
    [site, browser] = await Promise.all([
      openConsole({ environment: { FUNDLINE_CONSOLE_URL: `${base}/` } }),
      launchBrowser(),
    ]);
    await site.addUsers();
    await fillBooks(site);
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), site?.close()]);
    proxy.close();
  });

  test.for([
    { does: "passes it on", off: false, batch: "HX1" },
    { does: "takes it off", off: true, batch: "HX2" },
  ])("where the proxy $does, nothing leaves the path", async ({ off, batch }) => {
    takesPathOff = off;
    const page = await browser.newPage();
    const press = (name) => page.getByRole("button", { name, exact: true }).last().click();
    const see = (text) => page.getByText(text).first().waitFor();
    page.on("pageerror", (error) => strays.push(error.message));

    const invitation = await issueSecret(site.agency.db, "invitation", "controller");
    await page.goto(`${base}/welcome?invitation=${invitation}`);
    await page.getByLabel("Password").fill(PASSWORD);
    await press("Save and sign in");
    await see("Latest files");
    expect(await page.context().cookies()).toMatchObject([{ path: PATH }]);
    await press("Sign out");
    expect(await page.context().cookies()).toEqual([]);

    await page.goto(`${base}/files`);
    await page.getByLabel("User name").fill("controller");
    await page.getByLabel("Password").fill(PASSWORD);
    await press("Sign in");
    const card = { ...projectCard("301", "CHI-1", 9000_00n, DAY), document: batch };
    await page.getByLabel("Cards, a spreadsheet").setInputFiles({
      name: `${batch}.txt`,
      mimeType: "text/plain",
      buffer: Buffer.from(writeBatch(batch, [card])),
    });
    await press("Upload");
    await page.locator("#live[data-running=false]").waitFor();
    await page.getByRole("link", { name: "Correct it" }).click();
    await page.waitForLoadState();
    await page.keyboard.press("e");
    await page.keyboard.type("9");
    await see("With this change it would post.");
    await page.keyboard.press("Enter");
    await see("1 transaction posted.");

    for (const path of ["", "/funds", "/control", "/reports/CHCA", "/tables/areas", "/cases"]) {
      await page.goto(base + path);
      const targets = await page
        .locator("a[href], form[action], [formaction]")
        .evaluateAll((all) =>
          all.flatMap((each) =>
            ["href", "action", "formaction"].flatMap((name) => each.getAttribute(name) ?? []),
          ),
        );
      expect(targets.filter((to) => to.startsWith("/") && !to.startsWith(`${PATH}/`))).toEqual([]);
    }

    await page.getByRole("link", { name: "Queues" }).click();
    await page
      .getByRole("link", { name: /intake/ })
      .first()
      .click();
    await page.waitForURL(`${base}/queues/queue/intake*`);
    await page.reload();
    await see("update");
    const described = await page.request.get(`${base}/api/openapi.json`);
    expect((await described.json()).servers).toEqual([{ url: PATH }]);
    expect(strays).toEqual([]);
    await page.close();
  });

  test.for(["/funds", "/queues/ours", "/a b", "/ledger?x"])("%s is refused", async (path) => {
    const { runtime } = site.agency;
    const settings = { ...runtime.settings, consoleUrl: `http://127.0.0.1${path}` };
    const building = async () => (await buildServer({ runtime: { ...runtime, settings } })).ready();
    await expect(building()).rejects.toThrow("FUNDLINE_CONSOLE_URL");
  });
});
