import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { writeBatch } from "@fundline/pas";
import { csrfToken } from "../../services/console/src/access/secrets.ts";
import { SESSION_COOKIE } from "../../services/console/src/guard.ts";
import { addAccount, issueSecret } from "../../services/console/src/index.ts";
import { buildServer } from "../../services/console/src/server.ts";
import {
  eventually,
  fundingCards,
  openAgency,
  projectCard,
  QUICK,
  USUAL_TABLES,
} from "../agency.fixture.ts";

export const DAY = "2025-03-31";
export const PASSWORD = "a long enough password";
const HOSTILE = `<img src=x onerror=alert(1)>"'&`;
export const BANK_ACCOUNT = "99887766554433";

/** Everything of region 05's bears one of these, and nothing of region 06's does. */
export const OF_CHICAGO = /CHI-|chicago-|Lakeshore|05-25-01-000|7,?777\.77|4,?444\.44/i;

export const USERS = {
  viewer: { role: "viewer", office: "H" },
  accountant: { role: "accountant", office: "H" },
  operator: { role: "operator", office: "H" },
  controller: { role: "controller", office: "H", seesCases: true },
  chicago: { role: "accountant", office: "05", seesCases: true },
  dallas: { role: "controller", office: "06", seesCases: true },
};

export const dallasCard = (tac, project, amount) => ({
  ...projectCard(tac, project, amount, DAY),
  region: "06",
});

export const caseFile = (...rows) =>
  ["form,action,file_number,received,respondent,complainant", ...rows, ""].join("\n");

export const payee = (batch, region, project, name) =>
  "batch,tac,program,region,area,project,name,address,city,state,zip,routing,bank_account\n" +
  `${batch},701,CDB,${region},01,${project},"${name.replaceAll('"', '""')}",1 Main St,Town,IL,60604,123456780,${BANK_ACCOUNT}\n`;

/** One console on loopback, with every service behind it and a session for each of `USERS`. */
export async function openConsole({ queues = QUICK.queues, environment = {} } = {}) {
  const agency = await openAgency({
    queues,
    serving: true,
    environment: {
      FUNDLINE_SETTLE_SECONDS: "0.05",
      FUNDLINE_UPLOAD_MEGABYTES: "0.05",
      ...environment,
    },
  });
  const routes = [];
  const app = await buildServer({ runtime: agency.runtime, today: () => DAY }, ({ method, url }) =>
    routes.push(...[method].flat().map((each) => ({ method: each, url }))),
  );
  const origin = await app.listen({ host: "127.0.0.1", port: 0 });
  const sessions = {};

  /** A request as a user's page would make it, or with no user as a stranger would. */
  async function ask(user, path, { method, json, form, body, headers } = {}) {
    const session = sessions[user];
    const csrf = session && csrfToken(session);
    const content = json
      ? JSON.stringify(json)
      : form
        ? new URLSearchParams({ csrf, ...form })
        : body;
    const response = await fetch(origin + path, {
      method: method ?? (content === undefined ? "GET" : "POST"),
      body: content,
      duplex: "half",
      redirect: "manual",
      headers: {
        ...(session && { cookie: `${SESSION_COOKIE}=${session}`, "x-csrf-token": csrf }),
        ...(json && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      json: () => JSON.parse(text),
    };
  }

  const get = async (user, path) => (await ask(user, path)).json();

  const finished = (user, id) =>
    eventually(async () => {
      const file = await get(user, `/api/files/${id}`);
      if (!["waiting", "done", "rejected"].includes(file.state))
        throw new Error(`it is ${file.state}`);
      return { ...file, outcomes: (await get(user, `/api/files/${id}/lines`)).items };
    });

  return {
    agency,
    origin,
    routes,
    sessions,
    ask,
    get,
    finished,

    async addUsers(users = USERS) {
      for (const [name, user] of Object.entries(users)) {
        await addAccount(agency.db, { name, seesCases: false, ...user }, "test");
        sessions[name] = await issueSecret(agency.db, "session", name);
      }
    },

    async upload(user, name, body) {
      const { id } = (
        await ask(user, `/api/files?${new URLSearchParams({ name })}`, { body })
      ).json();
      return finished(user, id);
    },

    async drop(folder, name, content) {
      mkdirSync(join(agency.home, "inbox", folder), { recursive: true });
      agency.write(join("inbox", folder, name), content);
      const { id } = await eventually(async () => {
        const file = (await get("controller", "/api/files")).items.find(
          (each) => each.name === name,
        );
        if (!file) throw new Error("it has not been taken");
        return file;
      });
      return finished("controller", id);
    },

    /** Waits until no work is left, outputs included. */
    idle: () =>
      eventually(async () => {
        const { text } = await ask("operator", "/metrics");
        const { rowCount } = await agency.db.query(
          "select from pipeline.run where steps_left <> '{}'",
        );
        if (rowCount || /^fundline_(queue_depth|undelivered)\S* [1-9]/m.test(text))
          throw new Error("work is left");
      }),

    async close() {
      await app.close();
      await agency.close();
    },
  };
}

/** Gives regions 05 and 06 funds, a project, a payee, a waiting transaction and cases. */
export async function fillBooks(site) {
  for (const [name, text] of Object.entries(USUAL_TABLES)) {
    const [heading, ...lines] = text
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const rows = lines.map((cells) =>
      Object.fromEntries(heading.map((column, at) => [column, cells[at]])),
    );
    await site.ask("controller", `/api/tables/${name}`, { method: "PUT", json: { rows } });
  }
  const funding = fundingCards(100_000_00n, DAY);
  const handedDown = ["05", "06"].flatMap((region) =>
    funding.slice(4).map((card) => ({ ...card, region, amount: 40_000_00n })),
  );
  await site.upload(
    "controller",
    "funding.txt",
    writeBatch("HF1", [...funding.slice(0, 4), ...handedDown]),
  );

  await site.upload("chicago", "chicago-payee.csv", payee("5P1", "05", "CHI-1", "Lakeshore Homes"));
  await site.upload("dallas", "payee.csv", payee("6P1", "06", "DAL-1", HOSTILE));
  const chicago = await site.upload(
    "chicago",
    "chicago-projects.txt",
    writeBatch("501", [
      projectCard("176N", "CHI-1", 7777_77n, DAY),
      { ...projectCard("301", "CHI-1", 4444_44n, DAY), document: "V1", schedule: "P5A001" },
      { ...projectCard("301", "CHI-1", 9000_00n, DAY), document: "V2", schedule: "P5A001" },
    ]),
  );
  await site.upload(
    "dallas",
    `${HOSTILE}.txt`,
    writeBatch("601", [
      dallasCard("176N", "DAL-1", 1000_00n),
      dallasCard("176F", "<b>DAL</b>", 10_00n),
    ]),
  );
  await site.upload(
    "chicago",
    "chicago-cases.csv",
    caseFile("930.1A,A,05-25-01-0001-1,2025-01-06,Lakeshore Realty,A Tenant"),
  );
  await site.upload(
    "dallas",
    "cases.csv",
    caseFile(
      `930.1A,A,06-25-01-0001-1,2025-01-06,"${HOSTILE.replaceAll('"', '""')}",Another Tenant`,
    ),
  );
  await site.upload(
    "chicago",
    "chicago-change.csv",
    caseFile("930.1A,C,05-25-01-0001-1,2025-01-07,,"),
  );
  const waitingCases = await site.drop(
    "05",
    "chicago-week.csv",
    caseFile("930.1A,A,05-25-01-0002-1,2025-01-08,Lakeshore Rentals,"),
  );
  const run = (await site.ask("operator", "/api/runs", { json: { routine: "month-end" } })).json();
  await site.idle();
  return { chicago, waitingCases, run: run.run };
}

export const systemPayment = (document, amount) => ({
  ...projectCard("301", "CHI-1", amount, DAY),
  document,
});

/** Batch 511's two payments are held, because batch 512, which waits, says they were paid by hand. */
export async function holdPayments(site) {
  const rows = [{ region: "05", office: "5", name: "Chicago", station: "86010500" }];
  await site.ask("controller", "/api/tables/regions", { method: "PUT", json: { rows } });
  const payments = [systemPayment("H1", 100_00n), systemPayment("H2", 200_00n)];
  const byHand = payments.map((card) => ({ ...card, schedule: "P5A002" }));
  await site.upload("chicago", "chicago-payments.txt", writeBatch("511", payments));
  await site.upload("chicago", "chicago-by-hand.txt", writeBatch("512", byHand));
  await site.ask("operator", "/api/runs", { json: { routine: "daily", final: true } });
  await site.idle();
}
