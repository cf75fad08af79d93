import { setTimeout as sleep } from "node:timers/promises";
import { residentWorkers } from "@fundline/platform";
import { type Agency, secondsFor } from "./agency.ts";
import { median, type Scenario, show, whole } from "./figures.ts";
import { settle } from "./settle.ts";
import { batches, cardAt, documentNumber, FIRST_DAY, fund, projectNumber } from "./workload.ts";

const AIM_MS = 300;
const SAMPLES = 7;

const OFFICES = Array.from({ length: 10 }, (_, at) => ({
  region: `${at + 1}`.padStart(2, "0"),
  area: "01",
}));

const PLACES = [
  "Cañón",
  "St. Mary's",
  "Winston-Salem",
  "Lakeshore",
  "Bayamón",
  "Prairie",
  "Harbor",
];
const KINDS = ["Housing", "Homes Inc.", "Trust", "Recovery", "Works"];

/** Two names in seven have an accent, which is slower to search. */
const granteeOf = (n: number) =>
  `${PLACES[n % PLACES.length]} ${KINDS[n % KINDS.length]} ${n % 97}`;

const SECTIONS =
  "/ /funds /projects /files /recycle /recycle/held /approvals /control /reports /reports/filed /tables /vouchers /cases /audit";

async function consoleOf({ db }: Agency): Promise<string> {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(100)) {
    const url = (await residentWorkers(db)).find((worker) => worker.url)?.url;
    if (url) return url;
  }
  throw new Error("the console did not start");
}

async function fill(agency: Agency, cards: number, projects: number): Promise<void> {
  await fund(agency, projects, OFFICES, FIRST_DAY, granteeOf);
  const spread = batches(cards, (at) => {
    const card = cardAt(at, projects, at);
    const office = OFFICES[(at % projects) % OFFICES.length];
    // One in a hundred of the later cards names no project, and waits.
    return { ...card, ...office, ...(at > projects && at % 101 === 0 && { project: "NONE" }) };
  });
  await agency.run(["process", await agency.write("cards.txt", spread), "--date", FIRST_DAY], 1);
  await agency.run(["run", "daily", "--omit", "reports", "--date", FIRST_DAY]);
  const idle = [
    "twice-daily,10:00 14:00,",
    "daily,18:00,",
    "weekly,19:00,friday",
    "month-end,20:00,3",
    "year-end,21:00,5",
  ];
  const routines = ["routine,at,on,scheduled", ...idle.map((row) => `${row},no`), ""].join("\n");
  await agency.run(["tables", "load", "routines", await agency.write("routines.csv", routines)]);
  await settle(agency);
}

/** The time to receive each page and each search, for one client on loopback. */
export const pages: Scenario = async (agency, size) => {
  const [cards, projects] = [Math.round(size.cards * 0.17), Math.round(size.cards * 0.016)];
  await fill(agency, cards, projects);
  await agency.run(["users", "add", "reader", "--role", "controller", "--cases", "--approver"]);
  const headers = {
    authorization: `Bearer ${(await agency.run(["users", "token", "reader"])).printed.trim()}`,
  };
  show("books", `${whole(projects)} projects, ${whole(cards)} cards`);

  const stop = agency.serve();
  try {
    const origin = await consoleOf(agency);
    async function get(path: string): Promise<string> {
      const response = await fetch(origin + path, { headers });
      if (!response.ok) throw new Error(`${path} answered ${response.status}`);
      return response.text();
    }
    const slowest = { pages: 0, searches: 0 };
    async function time(kind: keyof typeof slowest, name: string, path: string) {
      const times: number[] = [];
      const before = stop.processorSeconds();
      for (let n = 0; n < SAMPLES; n++) times.push(1000 * (await secondsFor(() => get(path))));
      const processor = (1000 * (stop.processorSeconds() - before)) / SAMPLES;
      slowest[kind] = Math.max(slowest[kind], median(times));
      show(
        name,
        `median ${whole(median(times))} ms, worst ${whole(Math.max(...times))} ms, processor ${whole(processor)} ms`,
      );
    }

    const project = `/projects/0162/X/CDB/${projectNumber(projects >> 1)}`;
    const [file] = JSON.parse(await get("/api/files")).items;
    const tabs = [...(await get("/")).matchAll(/<a href="(\/[a-z]*)" aria-current/g)].map(
      ([, path = ""]) => path,
    );
    const paths = [
      ...new Set([...SECTIONS.split(" "), ...tabs]),
      "/funds?fund=0162/X&allotment=A&program=CDB&region=05&area=01",
      `/projects?offset=${projects - 50}`,
      project,
      ...["pay", "move"].map((form) => `${project}/forms/${form}`),
      ...["award", "distribute"].map((form) => `/funds/0162/X/CDB/forms/${form}`),
      `/files/${file.id}`,
      `/files/${file.id}?show=all&line=${cards >> 1}`,
    ];
    for (const path of paths) await time("pages", path, path);

    const [{ schedule }] = JSON.parse(await get(`/api${project}/entries`)).items.filter(
      (entry: { schedule: string }) => entry.schedule,
    );
    const searches = [
      "housing canon",
      "Winston Salem trust 12",
      "s",
      projectNumber(77),
      documentNumber(cards - 1),
      "H0A",
      schedule,
      "101.23",
      "lakeshore 101.23",
    ];
    for (const q of searches) {
      const path = `/projects?${new URLSearchParams({ q })}`;
      const { total } = JSON.parse(await get(`/api${path}`));
      await time("searches", `search "${q}", ${whole(total)} found`, path);
    }
    for (const [kind, ms] of Object.entries(slowest))
      show(
        `the slowest median of the ${kind}`,
        `${whole(ms)} ms: the aim of ${AIM_MS} is ${ms <= AIM_MS ? "met" : "MISSED"}`,
      );
  } finally {
    await stop();
  }
};
