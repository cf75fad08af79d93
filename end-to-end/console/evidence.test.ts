import { createHash, randomBytes } from "node:crypto";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { findAttachment, storedBytes } from "@fundline/platform";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  workbookOf,
  workbookParts,
  zipOf,
} from "../../packages/shared/src/reading/input.fixture.ts";
import { SESSION_COOKIE } from "../../services/console/src/guard.ts";
import { voucher } from "../../tools/fixtures/src/index.ts";
import { newAgency, projectCard } from "../agency.fixture.ts";
import { BANK_ACCOUNT, caseFile, dallasCard, DAY, payee } from "./console.fixture.ts";
import { FUND, GARY, grantPath, openGrantsOffice } from "./grants.fixture.ts";

const [G1, G2] = [grantPath("G-1"), grantPath("G-2")];
const MOST = 25 * 1024 * 1024;

let site;

beforeAll(async () => {
  site = await openGrantsOffice();
  await site.addUsers({
    colleague: { role: "viewer", office: "05", seesCases: true },
    intake: { role: "case-worker", office: "05", seesCases: true },
    auditor: { role: "viewer", office: "H", seesCases: true },
  });
  const money = { appropriated: "900", apportioned: "900", area_05_01: "900" };
  await site.enter("ada", FUND, "distribute", money);
  for (const project of ["G-1", "G-2"])
    await site.enter("ada", FUND, "award", { project, amount: "100", ...GARY });
});
afterAll(() => site?.close());

const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

const attach = (user, grant, query, body) =>
  site.ask(user, `/api${grant}/attachments?${new URLSearchParams(query)}`, { body });

async function digestAt(user, path) {
  const headers = { cookie: `${SESSION_COOKIE}=${site.sessions[user]}` };
  return sha256(Buffer.from(await (await fetch(site.origin + path, { headers })).arrayBuffer()));
}

const statuses = (path, ...users) =>
  Promise.all(users.map(async (user) => (await site.ask(user, path)).status));

const trail = async (action) =>
  (await site.agency.export("audit")).filter((event) => event.action === action);

describe("an attachment", () => {
  test("is only ever a download, for those who may see its grant", async () => {
    const name = 'C:\\scans\\façade "1"\u202e\r\n.html';
    const send = () => attach("chicago", G1, { name }, "<script>alert(1)</script>");
    const [first, second] = (await Promise.all([send(), send()])).map((answer) => answer.json());
    expect(second).toEqual(first);
    const path = `/api/attachments/${first.id}`;
    expect(Object.fromEntries((await site.ask("viewer", path)).headers)).toMatchObject({
      "content-type": "application/octet-stream",
      "x-content-type-options": "nosniff",
      "content-security-policy": expect.stringContaining("sandbox"),
      "content-disposition": `attachment; filename="fa_ade _1____.html"; filename*=UTF-8''fa%C3%A7ade%20%221%22___.html`,
    });
    expect(await statuses(path, "colleague", "dallas", "intake")).toEqual([200, 404, 403]);
    expect(await trail("attached")).toMatchObject([{ user: "chicago", subject: "0162/X CDB G-1" }]);
  });

  test("is refused if it is empty, too large, or for what is not the sender's grant's", async () => {
    const [{ seq }] = (await site.get("ada", `/api${G2}/entries`)).items;
    const answers = [
      await attach("ada", G1, { name: "a" }, ""),
      await attach("ada", G1, { name: "folder/" }, "x"),
      await attach("ada", G1, { name: "a", entry: seq }, "x"),
      await attach("dallas", G1, { name: "a" }, "x"),
      await attach("viewer", G1, { name: "a" }, "x"),
      await attach("ada", G1, { name: "a" }, Buffer.alloc(MOST + 1)),
    ];
    expect(answers.map(({ status }) => status)).toEqual([400, 400, 404, 404, 403, 413]);
    expect(await site.get("ada", `/api${G1}/attachments`)).toHaveLength(1);
  });

  test("is shown to the approver beside its own payment, until it is withdrawn", async () => {
    for (const document of ["A", "B"])
      await site.enter("ada", G2, "pay", { amount: "5", document });
    const [{ seq }] = (await site.get("ada", `/api${G2}/entries`)).items;
    await attach("ada", G2, { name: "agreement.pdf" }, "agreed");
    const { id } = (await attach("ada", G2, { name: "<b>.pdf", entry: seq }, "billed")).json();
    const named = ({ payments }) =>
      payments.map(({ evidence }) => evidence.map(({ name }) => name));
    expect(named(await site.prepare())).toEqual([["agreement.pdf"], ["<b>.pdf", "agreement.pdf"]]);
    expect((await site.ask("ben", "/approvals")).text).toContain(`/api/attachments/${id}">&#60;b`);

    const withdraw = (user) =>
      site.ask(user, `/api/attachments/${id}/withdraw`, { json: { reason: "wrong grant" } });
    expect([(await withdraw("chicago")).status, (await withdraw("ada")).status]).toEqual([
      403, 200,
    ]);
    expect(named((await site.get("ben", "/api/approvals"))[0])[1]).toEqual(["agreement.pdf"]);
    expect(await statuses(`/api/attachments/${id}`, "ada", "ben")).toEqual([403, 200]);
    expect(await trail("attachment-withdrawn")).toMatchObject([{ user: "ada" }]);

    await site.enter("ada", G2, "payee", { name: "Town of Gary" });
    const change = (await site.get("ben", "/api/approvals")).find(({ kind }) => kind === "payee");
    expect(change.evidence).toMatchObject([{ name: "agreement.pdf" }]);
  });

  test("of the largest size comes back whole, from a backup too, and `verify` checks it", async () => {
    const bytes = Buffer.concat([randomBytes(1 << 20), Buffer.alloc(MOST - (1 << 20), 7)]);
    const { id } = (await attach("ada", G1, { name: "scan.tif" }, bytes)).json();
    expect(await digestAt("ada", `/api/attachments/${id}`)).toBe(sha256(bytes));

    const [file, copy] = [join(site.agency.home, "books.backup"), await newAgency()];
    await site.agency.run("backup", file);
    expect((await copy.run("restore", file)).status).toBe(0);
    const parts = [];
    for await (const part of storedBytes(copy.db, "attachment", id)()) parts.push(part);
    expect(sha256(Buffer.concat(parts))).toBe(sha256(bytes));
    expect(await findAttachment(copy.db, id)).toMatchObject({ name: "scan.tif", bytes: MOST });

    await copy.db.query("update pipeline.attachment set sha256 = '' where id = $1", [id]);
    expect((await copy.run("verify")).stdout).toContain("(scan.tif) no longer matches");
  });
});

describe("the original of a file", () => {
  const original = async (...upload) => `/api/files/${(await site.upload(...upload)).id}/original`;
  const table = (amount) => [
    ["office", "tac", "program", "project", "amount", "date"],
    ["05", "increase", "CDB", "G-1", amount, DAY],
  ];

  test("is served byte for byte, and its download is recorded", async () => {
    const workbook = workbookOf({ Awards: table("1") });
    const path = await original("chicago", "march.xlsx", workbook);
    expect(await digestAt("colleague", path)).toBe(sha256(workbook));
    expect(await statuses(path, "dallas", "intake")).toEqual([404, 404]);
    expect(await trail("file-downloaded")).toMatchObject([
      { user: "colleague", subject: "march.xlsx" },
    ]);
  });

  const bank = { tac: "702", program: "CDB", project: "G-1", line_code: "C", routing: "123456780" };
  test.for([
    ["a row", payee("5P1", "05", "NEW", "Somebody")],
    ["a card", writeBatch("5P2", [{ ...bank, bank_account: BANK_ACCOUNT }])],
    ["a TIN", "batch,tac,program,project,tin\n5P3,702,CDB,G-1,12-3456789\n"],
    [
      "a correction",
      `batch,tac,target_batch,target_line,field,value\n5P4,801,5P1,2,tin,123456789\n`,
    ],
  ])("with an account in %s comes only by the command", async ([, content]) => {
    const { id } = await site.upload("chicago", "payees", content);
    expect(await statuses(`/api/files/${id}/original`, "chicago", "ben")).toEqual([403, 403]);
    expect((await site.ask("ben", `/files/${id}`)).text).toContain(`fundline original ${id}`);
    expect((await site.agency.run("original", `${id}`)).stdout).toBe(content);
  });

  test.for([
    ["a hidden worksheet", workbookOf({ A: table("2"), B: [[BANK_ACCOUNT]] }, { hidden: ["B"] })],
    ["a second worksheet", workbookOf({ A: table("3"), B: [[BANK_ACCOUNT]] })],
    ["comments", zipOf({ ...workbookParts({ A: table("4") }), "xl/comments1.xml": "<c/>" })],
    ["a heading that refused it", `tac,acount\n702,${BANK_ACCOUNT}\n`],
    ["no known layout", "Dear Sir,\nhere is a complaint.\n"],
  ])("with %s is its sender's alone", async ([, content]) => {
    const path = await original("chicago", "doubtful", content);
    expect(await statuses(path, "chicago", "colleague", "auditor")).toEqual([200, 403, 403]);
  });

  test.for([
    ["batch", writeBatch("601", [dallasCard("176N", "D-1", 1_00n)])],
    [
      "line",
      writeBatch("501", [projectCard("176F", "G-1", 1_00n, DAY), dallasCard("176N", "D-2", 1_00n)]),
    ],
    ["case", caseFile("930.1A,A,06-25-01-0001-1,2025-01-06,A Realty,A Tenant")],
  ])("with another region's %s is not for the rest of its own", async ([kind, content]) => {
    const sender = kind === "case" ? "intake" : "chicago";
    const path = await original(sender, "mixed", content);
    expect(await statuses(path, sender, "colleague", "auditor")).toEqual([200, 403, 200]);
  });

  test("of vouchers is Headquarters', unless it carries a tenant's records too", async () => {
    const sent = voucher(DAY, { contract: 1, month: "2025-04", dollars: 10 });
    const plain = await original("ada", "vouchers.txt", sent);
    expect(await statuses(plain, "auditor", "colleague")).toEqual([200, 404]);
    const mixed = await original("ada", "more.txt", `${sent}MAT102.0.2D123456789\n`);
    expect(await statuses(mixed, "auditor", "ada")).toEqual([403, 200]);
  });

  test("of cases needs the right to see cases", async () => {
    const cases = caseFile("930.1A,A,05-25-01-0001-1,2025-01-06,A Realty,A Tenant");
    const path = await original("intake", "cases.csv", cases);
    expect(await statuses(path, "colleague", "chicago", "ben")).toEqual([200, 404, 404]);
  });
});
