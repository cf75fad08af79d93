import { writeBatch } from "@fundline/pas";
import { afterAll, beforeAll, expect, test } from "vitest";
import { fundingCards } from "../agency.fixture.ts";
import { caseFile, DAY, openConsole, USERS } from "./console.fixture.ts";

const ROW = "930.1A,A,05-25-01-0001-1,2025-01-06,Realty,Samplename";

let site;

beforeAll(async () => {
  site = await openConsole();
  await site.addUsers({ ...USERS, intake: { role: "case-worker", office: "H" } });
});
afterAll(() => site?.close());

async function toldTo(user, id) {
  const paths = [
    "/",
    "/files",
    "/recycle",
    "/api/recycle",
    `/files/${id}`,
    `/api/files/${id}/lines`,
  ];
  return (await Promise.all(paths.map((path) => site.ask(user, path))))
    .map(({ text }) => text)
    .join();
}

test.for([
  ["a comma too many", caseFile(ROW.replace("Samplename", "Doe, Samplename"))],
  ["a quote left open", caseFile(ROW.replace("Samplename", '"Samplename'))],
  ["a name among its headings", caseFile(ROW).replace("complainant", "Samplename")],
  ["a title that looks like a card", `FY2025 cases\n${caseFile(ROW)}`],
  ["that title, and no headings", `FY2025 cases\n${ROW.replaceAll(",", "\t")}\n`],
  ["cards before it", writeBatch("HK1", fundingCards(1_00n, DAY)) + caseFile(ROW)],
  ["a sheet of transactions before it", `batch,tac,program,project,name,amount\n${ROW}\n`],
  ["a narrower sheet before it", "batch,tac\nHK2,010\nSamplename,930.1A,Samplename\n"],
])("a file of cases with %s shows nothing to those without cases", async ([, content]) => {
  const { id, state, problem } = await site.upload("controller", "week.csv", content);
  expect(state).toBe("rejected");
  expect(problem).not.toContain("shown only to");
  const told = await toldTo("accountant", id);
  expect(told).not.toMatch(/Samplename|05-25-01/i);
  expect(told).not.toContain(problem.slice(-30));
});

test("the reason goes to the sender, and to those who may see all that the file could hold", async () => {
  const reasons = async (sender, content) => {
    const { id, problem } = await site.upload(sender, "file.csv", content);
    const users = ["viewer", "accountant", "controller", "intake"];
    const files = await Promise.all(users.map((user) => site.get(user, `/api/files/${id}`)));
    return users.filter((_, at) => files[at].problem === problem).join(" ");
  };
  expect(await reasons("accountant", caseFile(`${ROW},more`))).toBe("accountant controller intake");
  expect(await reasons("controller", "batch,tac\nHK3,010,9.99\n")).toBe(
    "viewer accountant controller",
  );
  expect(await reasons("accountant", "neither one nor the other\n")).toBe("accountant controller");
});

test("a transaction whose note mentions a case is taken", async () => {
  const note = "settlement of 930.1A 05-25-01-0001-1, see the file number and the complainant";
  const sheet = `batch,tac,program,amount,note\nHK4,010,CDB,948,"${note}"\n`;
  expect((await site.upload("accountant", "noted.csv", sheet)).state).toBe("done");
});
