import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ERROR_CODES } from "../../services/console/src/app.ts";
import { fillBooks, openConsole } from "./console.fixture.ts";

let site;

beforeAll(async () => {
  site = await openConsole();
  await site.addUsers();
  await fillBooks(site);
});
afterAll(() => site?.close());

test.for([
  [undefined, "/api/today", {}, "unauthenticated", null],
  ["viewer", "/api/cases", {}, "forbidden", null],
  ["dallas", "/api/reports/CICA?region=05", {}, "forbidden", "region"],
  ["viewer", "/api/nothing", {}, "not-found", null],
  ["viewer", "/api/files/%zz", {}, "invalid", null],
  ["viewer", "/api/files/x", {}, "invalid", "id"],
  ["viewer", "/api/projects?limit=0", {}, "invalid", "limit"],
  ["viewer", "/api/reports/CHCA?month=1999-01", {}, "invalid", "month"],
  ["controller", "/api/cases/query?sort=height", {}, "invalid", "sort"],
  [
    "accountant",
    "/api/recycle/corrections",
    { json: { corrections: [{ line: 1 }] } },
    "invalid",
    "corrections.0.batch",
  ],
  [
    "accountant",
    "/api/transactions",
    { json: { tac: "301", fields: { amonut: "1" } } },
    "invalid",
    "fields.amonut",
  ],
  [
    "operator",
    "/api/runs",
    { body: "{", headers: { "content-type": "application/json" } },
    "invalid",
    null,
  ],
  [
    "operator",
    "/api/runs",
    { body: "<a/>", headers: { "content-type": "text/xml" } },
    "unsupported-type",
    null,
  ],
])("%s at %s is told a code and the field at fault", async ([user, path, sent, code, field]) => {
  expect((await site.ask(user, path, sent)).json()).toEqual({
    error: expect.any(String),
    code,
    field,
  });
});

test("every list has the same total past its end", async () => {
  const project = "/api/projects/0162/X/CDB/CHI-1/entries";
  const plain = site.routes.filter(
    ({ method, url }) => method === "GET" && /^\/api\/[^:.]*$/.test(url),
  );
  const lists = [];
  for (const path of [...plain.map(({ url }) => url), project, "/api/tables/programs"]) {
    const { text } = await site.ask("controller", path);
    const { total } = text.startsWith("{") ? JSON.parse(text) : {};
    if (typeof total !== "number") continue;
    expect(await site.get("controller", `${path}?offset=5000`), path).toMatchObject({
      total,
      items: [],
    });
    if (total > 0) lists.push(path);
  }
  expect(lists).toEqual(
    expect.arrayContaining(["/api/projects", "/api/files", "/api/outputs", project]),
  );
});

describe("an unknown parameter", () => {
  const preview = { json: { batch: "501", line: 4, chnages: {} } };
  const nested = { json: { corrections: [{ batch: "5ZZ", line: 1, why: "" }] } };

  test.for([
    ["/api/projects?regoin=06&region=&limit=1", {}, "regoin"],
    ["/api/today?constructor=1", {}, "constructor"],
    ["/api/projects?lmit=1&offset=-1", {}, "lmit"],
    ["/api/reports/CICA?regoin=06&region=05", {}, "regoin"],
    ["/api/recycle/preview", preview, "chnages"],
    ["/api/recycle/corrections", nested, "corrections.0.why"],
  ])("is named in the answer to %s", async ([path, sent, name]) => {
    const { json, headers } = await site.ask("controller", path, sent);
    expect([json().ignored, headers.get("fundline-ignored")]).toEqual([[name], name]);
  });

  test("is named in a header alone where the answer is no object", async () => {
    const { json, headers } = await site.ask("controller", "/api/runs?a%0D%0Ab=1");
    expect([Array.isArray(json()), headers.get("fundline-ignored")]).toEqual([true, "a%0D%0Ab"]);
    expect(await site.get("controller", "/api/projects?q=")).not.toHaveProperty("ignored");
  });

  test("is refused, before anything is done, if the request prefers that", async () => {
    const before = await site.get("operator", "/api/runs");
    const sent = {
      json: { routine: "daily", finall: true },
      headers: { prefer: "handling=strict" },
    };
    expect((await site.ask("operator", "/api/runs", sent)).json()).toMatchObject({
      code: "unknown-parameter",
      field: "finall",
    });
    expect(await site.get("operator", "/api/runs")).toHaveLength(before.length);
  });
});

describe("an idempotency key", () => {
  const run = (key, json, user = "operator") =>
    site.ask(user, "/api/runs", { json, headers: { "idempotency-key": key } });
  const trial = { routine: "twice-daily", final: false };

  test("makes a change once, however the repeats overlap, and is its user's own", async () => {
    const before = (await site.get("operator", "/api/runs")).length;
    const answers = await Promise.all(
      [trial, trial, { final: false, routine: "twice-daily" }].map((json) => run("a", json)),
    );
    expect(new Set(answers.map(({ status, text }) => `${status} ${text}`)).size).toBe(1);
    expect(answers.filter(({ headers }) => headers.has("idempotency-replayed"))).toHaveLength(2);
    expect((await run("a", trial, "controller")).json().run).toBe(answers[0].json().run + 1);
    expect(await site.get("operator", "/api/runs")).toHaveLength(before + 2);
  });

  test("cannot be used for something else, unless its request was refused", async () => {
    expect((await run("b", { routine: "month-end", final: true })).status).toBe(403);
    expect((await run("b", trial)).status).toBe(202);
    expect((await run("b", { routine: "weekly" })).json()).toMatchObject({
      code: "key-reused",
      field: "Idempotency-Key",
    });
  });

  test("does not undo a later change when it is repeated", async () => {
    const put = (name, headers) =>
      site.ask("controller", "/api/tables/areas", {
        method: "PUT",
        json: { rows: [{ region: "05", area: "09", name }] },
        headers,
      });
    const first = await put("Gary", { "idempotency-key": "c" });
    await put("Hammond");
    expect((await put("Gary", { "idempotency-key": "c" })).text).toBe(first.text);
    expect((await site.ask("controller", "/api/tables/areas")).text).toContain("Hammond");
  });

  test("goes by the bytes, where the body is a file", async () => {
    const path = "/api/projects/0162/X/CDB/CHI-1/attachments";
    const attach = (body) =>
      site.ask("chicago", `${path}?name=invoice.txt`, {
        body,
        headers: { "idempotency-key": "d" },
      });
    const body = "an invoice\n".repeat(30_000);
    const [first, again] = await Promise.all([attach(body), attach(body)]);
    expect([first.status, again.status, again.text]).toEqual([201, 201, first.text]);
    expect((await attach(`${body}.`)).json().code).toBe("key-reused");
    expect(await site.get("chicago", path)).toMatchObject([{ bytes: body.length }]);
  });

  test("never causes a one-time link to be stored", async () => {
    await site.ask("controller", "/api/users", { json: { name: "new", role: "viewer" } });
    const invite = () =>
      site.ask("controller", "/api/users/new/invitation", {
        json: {},
        headers: { "idempotency-key": "e" },
      });
    expect((await invite()).json().link).toContain("invitation=");
    expect((await invite()).json()).toMatchObject({ code: "conflict" });
  });

  test("is in the OpenAPI document for every change, as the errors are", async () => {
    const { paths } = await site.get("viewer", "/api/openapi.json");
    const changes = Object.values(paths).flatMap(({ get: _get, ...rest }) => Object.values(rest));
    expect(changes.length).toBeGreaterThan(9);
    for (const { parameters, responses } of changes) {
      expect(parameters.map(({ name }) => name)).toContain("idempotency-key");
      expect(responses.default.content["application/json"].schema.properties.code.enum).toEqual(
        ERROR_CODES,
      );
    }
  });
});

describe("a search", () => {
  const found = async (q, user = "viewer") =>
    (await site.get(user, `/api/projects?${new URLSearchParams({ q })}`)).items
      .map(({ project }) => project)
      .join(" ");

  beforeAll(async () => {
    const names = [
      "St. Ejemplo's Cañón Housing",
      "Winston Salem Home Services",
      "Øst Straße Łódź-Æbel",
      "Οικία Жильё 住宅",
    ];
    const rows = names.flatMap((name, at) => [
      `HS1,701,,CDB,,,05,01,S${at},"${name}",1 Main St,Town,IL,60604,${at === 0 ? "ZQGGHJH74DW7" : ""},,,,`,
      `HS2,176,N,CDB,X,A,05,01,S${at},,,,,,,${1234 + at}.50,2025-03-31,INV-00${at}7,B-25-MC-17-000${at}`,
    ]);
    const heading =
      "batch,tac,modifier,program,year,allotment,region,area,project,name,address,city,state,zip,uei,amount,date,document,fain";
    const { outcomes } = await site.upload(
      "controller",
      "named.csv",
      [heading, ...rows.toSorted(), ""].join("\n"),
    );
    expect(outcomes.filter(({ status }) => status !== "posted")).toEqual([]);
  });

  test.for([
    [
      "S0",
      [
        "housing CAÑÓN",
        "Canon",
        "St Ejemplos",
        "Ejemplo’s,st.",
        "zqgghjh74dw7",
        "b25mc170000",
        "Canon $1,234.50",
      ],
    ],
    ["S1", ["Winston-Salem", "services, home", "inv0017", "INV 0017", "1235.5", "B-25-MC-17-0001"]],
    ["S2", ["ost strasse", "ŁÓDŹ aebel"]],
    ["S3", ["ΟΙΚΙΑ", "жилье", "住宅"]],
    ["CHI-1", ["p5a001", "lakeshore v1", "4,444.44", "501", "chi-1", "homes"]],
    ["", ["Canon Salem", "%", "_", "'", "\\", "Canon 1,235.50", "9".repeat(40)]],
  ])("finds %s", async ([project, searches]) => {
    for (const words of searches) expect(await found(words), words).toBe(project);
  });

  test("finds a payment's project by the schedule that the daily run gave it", async () => {
    const rows = [{ region: "05", office: "5", name: "Chicago", station: "86010500" }];
    await site.ask("controller", "/api/tables/regions", { method: "PUT", json: { rows } });
    const payment =
      "batch,tac,program,year,project,amount,date,document\n5S3,301,CDB,X,S1,10.00,2025-03-31,Q1\n";
    await site.upload("chicago", "payment.csv", payment);
    await site.ask("operator", "/api/runs", { json: { routine: "daily", final: true } });
    await site.idle();
    const [{ schedule }] = (await site.get("viewer", "/api/projects/0162/X/CDB/S1/entries")).items;
    expect(await found(schedule)).toBe("S1");
    expect(await found(schedule, "dallas")).toBe("");
  });

  test("finds a case by its respondent's words, and never by its complainant's", async () => {
    const total = async (q) =>
      (await site.get("controller", `/api/cases?${new URLSearchParams({ q })}`)).total;
    expect(
      await Promise.all(["RÉALTY, lakeshore", "05-25-01-0001", "Tenant", "%"].map(total)),
    ).toEqual([1, 1, 0, 0]);
  });
});
