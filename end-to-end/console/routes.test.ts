import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { projectCard } from "../agency.fixture.ts";
import {
  BANK_ACCOUNT,
  caseFile,
  dallasCard,
  DAY,
  fillBooks,
  OF_CHICAGO,
  openConsole,
  USERS,
} from "./console.fixture.ts";

let site, books, routes, values;

beforeAll(async () => {
  site = await openConsole();
  await site.addUsers();
  books = await fillBooks(site);
  // Refused: an address card for no payee, one whose line code is mistyped, and a stray correction.
  const bank = {
    tac: "702",
    program: "CDB",
    project: "NONE",
    line_code: "C",
    routing: "123456780",
    bank_account: BANK_ACCOUNT,
  };
  const stray = {
    tac: "801",
    target_batch: "HA1",
    target_line: 2,
    field: "bank_account",
    value: BANK_ACCOUNT,
  };
  const cards = writeBatch("HA1", [bank, { ...bank, project: "OTHER" }, stray]).replace(
    /(OTHER +\S?)C/,
    "$1Z",
  );
  await site.upload("controller", "banks.txt", cards);
  const attachments = "/api/projects/0162/X/CDB/CHI-1/attachments?name=chicago-invoice.txt";
  const invoice = await site.ask("chicago", attachments, { body: "From Lakeshore Homes" });
  await site.idle();

  routes = site.routes.filter(({ method }) => method !== "HEAD");
  const all = async (path, key) => {
    const found = await site.get("controller", path);
    return (found.items ?? found).map((item) => item[key]);
  };
  values = {
    "files/:id": await all("/api/files", "id"),
    "outputs/:id": await all("/api/outputs?limit=500", "id"),
    "reports/:id": await all("/api/reports", "id"),
    "tables/:name": await all("/api/tables", "name"),
    "attachments/:id": [invoice.json().id],
    "runs/:id": [books.run],
    "templates/:name": ["transactions"],
    "projects/:appropriation/:year/:program/:project/forms/:form": ["pay", "move", "payee"].map(
      (form) => `0162/X/CDB/CHI-1/forms/${form}`,
    ),
    "funds/:appropriation/:year/:program/forms/:form": ["award", "distribute"].map(
      (form) => `0162/X/CDB/forms/${form}`,
    ),
    "projects/:appropriation/:year/:program/:project": ["0162/X/CDB/CHI-1", "0162/X/CDB/DAL-1"],
    "cases/:form/:fileNumber": ["930.1A/05-25-01-0001-1", "930.1A/06-25-01-0001-1"],
  };
});
afterAll(() => site?.close());

/** A route's address for each thing in the books that it could name. */
function pathsOf(url) {
  const pattern = Object.keys(values).find((each) => url.includes(each));
  if (!pattern) return [url.replace(/:\w+|\*/g, "0")];
  return values[pattern].map((value) => url.replace(pattern, `${pattern.split("/")[0]}/${value}`));
}

/** A change is sent with nothing in it, so that being let in alters nothing. */
function knock(user, { method, url }) {
  const empty = url.includes("/api/") ? { json: {} } : { form: {} };
  const changing = method !== "GET" && url !== "/api/files";
  const path = url === "/api/files" && method !== "GET" ? `${url}?name=%00` : pathsOf(url)[0];
  return site.ask(user, path, { method, ...(changing && empty) });
}

const nameOf = ({ method, url }) => `${method} ${url}`;

const OPEN = /^\w+ \/(assets\/.*|sign-in|welcome|healthz)$/;

test("with no sign-in, every route but the ways in is shut", async () => {
  expect(routes.length).toBeGreaterThan(70);
  for (const route of routes) {
    const { status, headers, text } = await knock(undefined, route);
    expect(text, nameOf(route)).not.toMatch(OF_CHICAGO);
    if (OPEN.test(nameOf(route))) continue;
    const answer = status === 303 ? headers.get("location").split("?")[0] : status;
    const forScripts = /\/api\/|^\/metrics/.test(route.url);
    expect(answer, nameOf(route)).toBe(forScripts ? 401 : "/sign-in");
  }
});

// Written out here, so that a change to a route's permission must be made twice.
const CLOSED_TO_SOME = [
  [/^POST (\/api)?\/approvals/, "approvers alone"],
  [/ (\/api)?\/cases/, "controller chicago dallas"],
  [/invitation|^GET (\/api)?(\/begin)?\/openings\/:id/, "viewer accountant operator controller"],
  [/ \/begin| \/api\/(agency|openings)|^POST (\/api)?\/users/, "controller"],
  [/^POST \/api\/tables\/:name\/deletions/, "controller"],
  [
    / \/queues|\/control\/confirm|^(POST|PUT) (\/api)?\/(close|control|runs|submissions|tables)/,
    "operator controller",
  ],
  [
    /^GET (\/api)?\/(audit|close|control|runs|schedules|users|vouchers|metrics)/,
    "viewer accountant operator controller",
  ],
  [
    /\/files\/entry|\/forms|\/reconcil|^POST (\/api)?\/(files|payment|transactions|recycle|projects|attachments)/,
    "accountant controller chicago dallas",
  ],
];

test.for(Object.keys(USERS))(
  "%s is let into the routes of that role and office, and no others",
  async (user) => {
    for (const route of routes.filter(
      (each) => !OPEN.test(nameOf(each)) && each.url !== "/sign-out",
    )) {
      const name = nameOf(route);
      const [, allowed] = CLOSED_TO_SOME.find(([pattern]) => pattern.test(name)) ?? [];
      if (!allowed) expect(route.method, `${name} is open to all`).toBe("GET");
      const { status, text } = await knock(user, route);
      expect(text.includes("This is not open to the role"), name).toBe(
        !(allowed?.includes(user) ?? true),
      );
      expect(status, name).toBeLessThan(500);
    }
  },
);

test("an operator can neither close the books nor schedule a final close", async () => {
  const close = { routine: "month-end", final: true };
  expect((await site.ask("operator", "/api/runs", { json: close })).status).toBe(403);
  const put = (name, row) =>
    site.ask("operator", `/api/tables/${name}`, { method: "PUT", json: { rows: [row] } });
  expect((await put("routines", { ...close, final: "Y" })).status).toBe(403);
  expect((await put("areas", { region: "05", area: "09", name: "Gary" })).status).toBe(403);
});

/** Every answer that a user can get by reading, by its address. */
async function readEverything(user, queries) {
  const answers = new Map();
  for (const { url } of routes.filter(
    ({ method, url: own }) => method === "GET" && !/^\/(assets|queues)/.test(own),
  )) {
    // Reports are slow to make, so only their downloads are asked twice, and only for another place.
    const asked = /(outputs|reports)\/:id/.test(url)
      ? queries.filter(
          (query) => !query || (url.startsWith("/api/reports") && /region=/.test(query)),
        )
      : queries;
    await Promise.all(
      pathsOf(url).flatMap((path) =>
        asked.map(async (query) => {
          const { status, text } = await site.ask(
            user,
            `${path}?view=yes&show=all&format=csv&${query}`,
          );
          expect(status, `${path}?${query}`).toBeLessThan(500);
          answers.set(`${path}?${query}`, text);
        }),
      ),
    );
  }
  return answers;
}

const holding = (answers, pattern) =>
  [...answers].filter(([, text]) => pattern.test(text)).map(([path]) => path);

describe("a region", () => {
  test("sees none of another's data in any page, answer, download or report", async () => {
    const answers = await readEverything("dallas", [
      "",
      "region=05&area=01&fund=0162/X&allotment=A&program=CDB",
      "q=501&batch=501&in=501&line=4",
    ]);
    expect(holding(answers, OF_CHICAGO)).toEqual([]);
    expect(holding(answers, /DAL-1/).length).toBeGreaterThan(10);
  });

  test("sees its own in each of them", async () => {
    const kinds = holding(await readEverything("chicago", [""]), OF_CHICAGO).map(
      (path) => /^(\/api)?\/\w*/.exec(path)[0],
    );
    for (const kind of ["projects", "files", "recycle", "reports", "cases"])
      expect(kinds).toEqual(expect.arrayContaining([`/${kind}`, `/api/${kind}`]));
    expect(kinds).toEqual(expect.arrayContaining(["/funds", "/api/outputs"]));
  });

  test("cannot try out, change or delete another's waiting transaction", async () => {
    const target = { batch: "501", line: 4 };
    const changes = { amount: "1.00" };
    const answers = [
      await site.ask("dallas", "/api/recycle/preview", { json: { ...target, changes } }),
      await site.ask("dallas", "/api/recycle/corrections", {
        json: { corrections: [{ ...target, changes }, target] },
      }),
      await site.ask("dallas", "/recycle", { form: { target: "4 501", action: "delete" } }),
    ];
    expect(answers[0].json()).toMatchObject({ outcome: "refused", messages: [{ code: "140" }] });
    expect(answers[1].json()).toMatchObject({
      made: 0,
      refusals: [{ code: "140" }, { code: "140" }],
    });
    expect(answers.map(({ text }) => text).join()).not.toMatch(OF_CHICAGO);
    expect((await site.get("chicago", "/api/recycle")).items).toMatchObject([
      { ...target, amount: "9000.00" },
    ]);
  });

  test.for([
    ["an upload", "A", (name, content) => site.upload("dallas", name, content)],
    ["its inbox folder", "B", (name, content) => site.drop("region-06", name, content)],
  ])("is held to its office in %s", async ([, letter, send]) => {
    const { outcomes } = await send(
      `held-${letter}.txt`,
      writeBatch(`5${letter}1`, [projectCard("176N", `P-${letter}`, 1_00n, DAY)]) +
        writeBatch(`H${letter}2`, [dallasCard("176N", `Q-${letter}`, 1_00n)]) +
        writeBatch(`6${letter}1`, [
          projectCard("176N", `R-${letter}`, 1_00n, DAY),
          dallasCard("176F", "CHI-1", 900_000_00n),
          dallasCard("176N", `S-${letter}`, 1_00n),
        ]),
    );
    expect(outcomes.map(({ status }) => status)).toEqual([
      "rejected",
      "rejected",
      "recycled",
      "recycled",
      "posted",
    ]);
    const page = await site.ask("dallas", `/recycle?batch=6${letter}1&line=${outcomes[3].line}`);
    expect(page.text).toContain("CHI-1");
    expect(JSON.stringify(outcomes) + page.text).not.toMatch(/7,?777\.77|4,?444\.44/);
  });

  test("cannot send another's cases, and nobody without the permission can send any", async () => {
    const file = caseFile("930.1A,D,05-25-01-0001-1,,,");
    expect((await site.upload("dallas", "theirs.csv", file)).outcomes).toMatchObject([
      { status: "rejected", messages: [{ code: "OTHER-REGION" }] },
    ]);
    expect(await site.upload("accountant", "barred.csv", file)).toMatchObject({
      state: "rejected",
      problem: expect.stringContaining("CCRS"),
    });
    expect((await site.get("chicago", "/api/cases")).total).toBe(1);
  });
});

test("a case worker reads cases, finds no money anywhere, and can change only cases", async () => {
  await site.addUsers({ intake: { role: "case-worker", office: "H" } });
  const answers = await readEverything("intake", [""]);
  expect(holding(answers, /CHI-1|DAL-1|Lakeshore Homes|7,?777\.77|funding\.txt|\b0162\b/)).toEqual(
    [],
  );
  expect(holding(answers, /Lakeshore Realty/)).toEqual(
    expect.arrayContaining(["/cases?", "/api/cases?"]),
  );
  for (const route of routes.filter(({ method }) => method !== "GET")) {
    if (OPEN.test(nameOf(route)) || /^(\/api)?\/cases|^\/(api\/files|sign-out)$/.test(route.url))
      continue;
    expect((await knock("intake", route)).status, nameOf(route)).toBe(403);
  }
  expect((await site.ask("intake", "/")).headers.get("location")).toBe("/cases");
  const cards = writeBatch("HW1", [projectCard("176N", "W-1", 1_00n, DAY)]);
  expect((await site.upload("intake", "cards.txt", cards)).problem).toContain("it is for PAS");
});

describe("at Headquarters", () => {
  test("no answer holds a whole bank account, and hostile text stays text", async () => {
    const answers = await readEverything("controller", ["", "q=<img src=x>&where=<img src=x>"]);
    expect(holding(answers, new RegExp(BANK_ACCOUNT.slice(0, -4)))).toEqual([]);
    expect(holding(answers, /\*4433/)).toEqual(
      expect.arrayContaining([
        "/reports/A96AQCA-NA?",
        "/reports/SRCA?",
        "/projects/0162/X/CDB/CHI-1?",
      ]),
    );
    const pages = new Map([...answers].filter(([path]) => !/^\/api|\/original\?/.test(path)));
    expect(holding(pages, /<img|<b>DAL/i)).toEqual([]);
    expect(holding(pages, /&#60;img/)).toEqual(
      expect.arrayContaining(["/files?", "/projects?", "/cases?"]),
    );
  });

  test("case data needs its own permission", async () => {
    expect(
      holding(
        await readEverything("accountant", [""]),
        /Lakeshore Re|-25-01-000|Tenant|chicago-week/,
      ),
    ).toEqual([]);
  });
});

describe("cases", () => {
  const CASE = "/api/cases/930.1A/05-25-01-0001-1";

  test("are searched and paged", async () => {
    const numbers = async (query) =>
      (await site.get("controller", `/api/cases?${query}`)).items.map(({ fileNumber }) =>
        fileNumber.slice(0, 2),
      );
    expect(await numbers("q=lakeshore")).toEqual(["05"]);
    expect(await numbers("region=6&standing=open&form=")).toEqual(["06"]);
    expect(await numbers("limit=1&offset=1")).toEqual(["06"]);
    expect(await numbers("limit=1&offset=2")).toEqual([]);
  });

  test("keep their versions, and withhold the complainant unless asked", async () => {
    const { current, versions } = await site.get("chicago", CASE);
    expect(current.fields).toMatchObject({ received: "2025-01-07", complainant: "(withheld)" });
    const { id } = (await site.get("chicago", "/api/files")).items.find(
      ({ name }) => name === "chicago-change.csv",
    );
    expect((await site.ask("chicago", `/files/${id}`)).text).toContain(
      "Change 930.1A 05-25-01-0001-1",
    );
    expect(versions).toMatchObject([
      { update: "Add" },
      { update: "Change", changed: ["received"], submittedBy: "chicago" },
    ]);
    expect(
      (await site.get("chicago", `${CASE}?complainant=shown`)).current.fields.complainant,
    ).toBe("A Tenant");
  });

  test("wait for the weekly run when they come by the inbox", async () => {
    expect(await site.get("chicago", "/api/cases/waiting")).toMatchObject([
      { file: "chicago-week.csv", transactions: 1 },
    ]);
    expect(books.waitingCases.state).toBe("waiting");
    expect((await site.ask("chicago", `/files/${books.waitingCases.id}`)).text).toContain(
      "the weekly run",
    );
  });

  test("are queried with columns, a sort and a title", async () => {
    const query =
      "/api/cases/query?columns=region,received&sort=-region&title=Mine&where=closed is blank";
    expect((await site.ask("controller", `${query}&format=csv`)).text).toMatch(
      /06,2025-01-06\s[^]*05,2025-01-07/,
    );
    expect((await site.get("controller", query)).title).toBe("Mine");
    expect((await site.get("controller", "/api/cases/query?sort=nonsense")).error).toContain(
      'no field "nonsense"',
    );
  });
});

test("the first page tells of a fault that keeps recurring, and its cause only to those who operate", async () => {
  const { db } = site.agency;
  await db.query(
    "insert into pipeline.fault values (gen_random_uuid(), 'update', 'No <space> left', 9, 8, 'db1')",
  );
  const [operator, viewer] = [await site.ask("operator", "/"), await site.ask("viewer", "/")];
  await db.query("delete from pipeline.fault");
  expect(operator.text).toContain("update on db1 has failed 9 times in 8 s: No ");
  expect(operator.text).not.toContain("<space>");
  expect(viewer.text).toContain("A fault keeps recurring");
  expect(viewer.text).not.toContain("db1");
  expect((await site.ask("operator", "/")).text).not.toContain("keeps recurring");
});

test("the OpenAPI document lists every route of the API", async () => {
  const { paths } = await site.get("viewer", "/api/openapi.json");
  const listed = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map(
      (method) => `${method.toUpperCase()} ${path.replace(/\{(\w+)\}/g, ":$1")}`,
    ),
  );
  const served = routes.filter(({ url }) => url.startsWith("/api/") && url !== "/api/openapi.json");
  expect(listed.toSorted()).toEqual(served.map(nameOf).toSorted());
});

test("/metrics counts postings and refusals by code", async () => {
  const { text } = await site.ask("operator", "/metrics");
  expect(text).toMatch(/^fundline_postings_total\{system="pas"\} [1-9]/m);
  expect(text).toMatch(/^fundline_refusals_total\{system="pas",code="067"\} 1$/m);
  expect(text).toMatch(/^fundline_queue_depth\{stage="update"\} \d/m);
  expect(text).toMatch(/^fundline_oldest_waiting_seconds \d/m);
});

test("/metrics counts each case once and by its code, whatever runs take it", async () => {
  async function figures() {
    await site.idle();
    const { text } = await site.ask("operator", "/metrics");
    return ['postings_total{system="ccrs"}', 'refusals_total{system="ccrs",code="86"}'].map(
      (name) => Number(text.split(`\nfundline_${name} `)[1]?.split("\n")[0] ?? 0),
    );
  }
  const weekly = (final) =>
    site.ask("operator", "/api/runs", { json: { routine: "weekly", final } });
  await site.drop("05", "no-such-case.csv", caseFile("930.1A,D,05-25-01-0099-1,,,"));
  const [posted] = await figures();
  await weekly(false);
  expect(await figures()).toEqual([posted, 0]);
  await weekly(true);
  expect(await figures()).toEqual([posted + 1, 1]);
});
