import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { issueSecret, listAccounts } from "@fundline/console";
import { Provider } from "oidc-provider";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { setPassword } from "../../services/console/src/access/passwords.ts";
import { buildServer } from "../../services/console/src/server.ts";
import { axeFindings, executablePath, launchBrowser } from "./browser.fixture.ts";
import { openConsole, PASSWORD } from "./console.fixture.ts";

const CLIENT = { client_id: "fundline", client_secret: "a secret: with +odd% characters" };

/** Whom the provider knows, by what they type there. */
const PEOPLE = {
  first: { email: "First@agency.example", email_verified: true },
  clerk: { email: "clerk@agency.example", email_verified: true, role: "controller" },
  successor: { email: "clerk@agency.example", email_verified: true },
  unverified: { email: "other@agency.example", email_verified: false },
  stranger: { email: "stranger@agency.example", email_verified: true },
  former: { email: "former@agency.example", email_verified: true },
};

function providerFor(issuer, origin) {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const provider = new Provider(issuer, {
    clients: [{ ...CLIENT, redirect_uris: [`${origin}/sign-in/callback`] }],
    claims: { email: ["email", "email_verified", "role"] },
    cookies: { keys: ["for the test"] },
    jwks: { keys: [privateKey.export({ format: "jwk" })] },
    ttl: { AccessToken: 60, Grant: 60, IdToken: 60, Interaction: 60, Session: 60 },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...PEOPLE[sub] }) }),
  });
  // Its sample pages would fetch a font from elsewhere.
  provider.use(async (context, next) => {
    await next();
    if (typeof context.body === "string") context.body = context.body.replace(/@import[^;]*;/g, "");
  });
  return provider.callback();
}

describe.skipIf(!executablePath)("single sign-on, with passwords off", () => {
  let site, browser, server, serve;

  beforeAll(async () => {
    server = createServer((asked, answer) =>
      serve ? serve(asked, answer) : answer.writeHead(503).end(),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    const environment = {
      FUNDLINE_OIDC_ISSUER: `http://127.0.0.1:${server.address().port}`,
      FUNDLINE_OIDC_CLIENT_ID: CLIENT.client_id,
      FUNDLINE_OIDC_CLIENT_SECRET: CLIENT.client_secret,
      FUNDLINE_PASSWORDS: "no",
    };
    [site, browser] = await Promise.all([openConsole({ environment }), launchBrowser()]);
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), site?.close()]);
    server.close();
  });

  async function open(path) {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.goto(site.origin + path);
    return page;
  }

  async function signOn(page, person) {
    await page.getByRole("link", { name: "Sign in through your agency" }).press("Enter");
    await page.locator("[name=login]").fill(person);
    await page.locator("[name=password]").fill("any");
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Continue" }).press("Enter");
    await page.waitForURL(`${site.origin}/**`);
    return page.locator("body").innerText();
  }

  test("a provider that is down is said to be, and is asked again", async () => {
    const { status, text } = await site.ask(undefined, "/sign-in/agency");
    expect([status, text]).toEqual([503, expect.stringContaining("cannot be reached")]);
    serve = providerFor(site.agency.runtime.settings.oidc.issuer, site.origin);
    expect((await site.ask(undefined, "/sign-in/agency")).headers.get("location")).toContain(
      "code_challenge=",
    );
  });

  test("the first link names the first user, who must then sign on", async () => {
    const page = await open(
      `/welcome?invitation=${await issueSecret(site.agency.db, "invitation", null)}`,
    );
    await page.getByLabel("User name").fill("first@agency.example");
    await page.keyboard.press("Enter");
    await page.waitForURL("**/sign-in");
    expect(await page.getByLabel("Password").count()).toBe(0);
    expect(await axeFindings(page)).toEqual([]);
    expect(await signOn(page, "first")).toContain("first@agency.example, controller");
  });

  test("a user comes back to the page asked for, with the rights given here", async () => {
    const viewer = { role: "viewer", office: "H" };
    await site.addUsers(
      Object.fromEntries(
        ["clerk", "other", "former"].map((name) => [`${name}@agency.example`, viewer]),
      ),
    );
    await site.agency.run("users", "disable", "former@agency.example");
    const page = await open("/files?limit=5");
    expect(await signOn(page, "clerk")).toContain("clerk@agency.example, viewer");
    expect(page.url()).toBe(`${site.origin}/files?limit=5`);
  });

  test.for([
    ["stranger", "no account here is open to you"],
    ["former", "no account here is open to you"],
    ["successor", "no account here is open to you"],
    ["unverified", "has not verified"],
  ])("%s is not let in, and no user is made", async ([person, said]) => {
    const page = await open("/");
    expect(await signOn(page, person)).toContain(said);
    expect(await axeFindings(page)).toEqual([]);
    expect((await page.request.get(`${site.origin}/api/today`)).status()).toBe(401);
    expect(await listAccounts(site.agency.db)).toHaveLength(4);
  });

  test("the audit trail has those sign-ins and refusals", async () => {
    const { stdout } = await site.agency.run("export", "audit");
    expect(stdout).toMatch(/clerk@agency.example,signed-in,127.0.0.1,by single sign-on/);
    expect(stdout).toMatch(/\(no such user\),sign-in-failed,.*stranger@agency.example/);
  });

  test("`users invite` lets a name pass to another person", async () => {
    await site.agency.run("users", "invite", "clerk@agency.example");
    expect(await signOn(await open("/"), "successor")).toContain("clerk@agency.example, viewer");
  });

  test("an answer is good once, and only in the browser that asked for it", async () => {
    const page = await open("/");
    const answered = page.waitForRequest(/sign-in\/callback/);
    await signOn(page, "first");
    const path = (await answered).url().replace(site.origin, "");
    const own = (await site.ask(undefined, "/sign-in/agency")).headers
      .get("set-cookie")
      .split(";")[0];
    const { cookie } = await (await answered).allHeaders();
    const asked = /fundline_sign_on=[^;]*/.exec(cookie)[0];
    for (const headers of [{}, { cookie: own }, { cookie: asked }])
      expect((await site.ask(undefined, path, { headers })).status).toBe(401);
  });

  test("neither a password nor a link is a way round it", async () => {
    const name = "other@agency.example";
    await setPassword(site.agency.db, name, PASSWORD);
    const invitation = await issueSecret(site.agency.db, "invitation", name);
    const signIn = await site.ask(undefined, "/sign-in", { form: { name, password: PASSWORD } });
    const welcome = await site.ask(undefined, "/welcome", {
      form: { invitation, password: PASSWORD },
    });
    expect([signIn.status, welcome.headers.get("location")]).toEqual([403, "/sign-in"]);
    expect([signIn, welcome].map(({ headers }) => headers.get("set-cookie"))).toEqual([null, null]);
  });

  test.for([
    [{}, "nobody could sign in"],
    [{ clientId: "fundline" }, "needs both"],
  ])("the console does not start with only %o", async ([oidc, said]) => {
    const { runtime } = site.agency;
    const settings = { ...runtime.settings, oidc };
    await expect(buildServer({ runtime: { ...runtime, settings } })).rejects.toThrow(said);
  });
});
