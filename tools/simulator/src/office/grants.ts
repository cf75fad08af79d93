import { plainAmount } from "@fundline/shared";
import { AREAS, HEADQUARTERS, officeOf, PROGRAMS } from "../agency.ts";
import { balanceOf, type Project } from "../oracle/projects.ts";
import type { Cells } from "../script.ts";
import {
  type Desk,
  newDocument,
  partOf,
  placeOf,
  reversedAtTimes,
  send,
  senderFor,
  someAmount,
  someProject,
  someSchedule,
  type Task,
  type Tasks,
} from "./desk.ts";
import { fundingChain, somePlace } from "./funding.ts";

const LAST_STAGES: Readonly<Record<string, readonly [tac: string, balance: string]>> = {
  reservation: ["126", "reserved"],
  obligation: ["153", "obligated"],
  contract: ["176", "contracted"],
};

export const lastStageOf = (program = "") =>
  LAST_STAGES[PROGRAMS[program]?.last_stage ?? ""] ?? ["", ""];

export const unspent = (project: Project) =>
  balanceOf(project, lastStageOf(project.program)[1]) - balanceOf(project, "disbursed");

export const someNumber = ({ dice }: Desk) => `P${1 + dice.below(5)}`;

/** Its name, street and bank account are like no earlier one's. */
export function newPayee(
  desk: Desk,
  { program = "", project = "", region = "", area = "" }: Cells,
): Cells {
  const serial = ++desk.serial;
  const home = { address: `${serial} Main St`, city: "Gary", state: "IN", zip: "46402" };
  const bank = desk.dice.percent(50) && {
    routing: "011000015",
    bank_account: `${serial}`,
    account_type: "C",
  };
  return {
    tac: "701",
    program,
    project,
    region,
    area,
    name: `Grantee ${serial}`,
    ...home,
    ...bank,
  };
}

const LETTER = { letter_of_credit: "L1" };

export function onLetter(project: Project): Cells {
  const { allotment: _, ...place } = placeOf(project);
  return { ...place, ...LETTER };
}

/** A task that sends rows for one project, from its own office or Headquarters. */
export function forProject(
  rowsFor: (desk: Desk, project: Project) => Cells[],
  suits?: (project: Project) => boolean,
): Task {
  return (desk) => {
    const project = someProject(desk, suits);
    return project && send(senderFor(desk, project), ...rowsFor(desk, project));
  };
}

const award: Task = (desk) => {
  const { dice } = desk;
  const [source, amount] = [somePlace(desk), plainAmount(someAmount(desk, 20))];
  const { program = "", year = "", region = "", area = "" } = source;
  const place = { program, year, region, area, project: someNumber(desk) };
  const known = someProject(
    desk,
    (other) =>
      other.program === program && other.number === place.project && other.fund.endsWith(year),
  );
  const tac = dice.percent(75) ? lastStageOf(program)[0] : dice.one("126", "153");
  const funded = dice.percent(70);
  const suffix = (known ? "F" : "N") + (!funded && dice.percent(40) ? "X" : "");
  return send(
    funded || suffix.endsWith("X") ? HEADQUARTERS : senderFor(desk, place),
    ...(funded ? fundingChain(desk, amount, source) : []),
    { tac: tac + suffix, ...place, allotment: "A", amount, document: newDocument(desk) },
    ...(dice.percent(85) ? [newPayee(desk, place)] : []),
    ...(PROGRAMS[program]?.letters_of_credit
      ? [{ tac: "276", ...place, ...LETTER, amount: partOf(desk, 400_00n) }]
      : []),
  );
};

const amend = forProject((desk, project) => {
  const { dice } = desk;
  const tac = dice.percent(60)
    ? lastStageOf(project.program)[0]
    : dice.one("101", "126", "153", "176");
  const suffix =
    tac === "101" ? dice.one("", "R") : dice.one("", "", "R", "F", "FX", "RF", "C", "D");
  const amount = partOf(desk, dice.percent(50) ? unspent(project) : someAmount(desk));
  return [
    {
      tac: tac + suffix,
      ...placeOf(project),
      amount,
      ...(dice.percent(70) && { document: newDocument(desk) }),
    },
  ];
});

const raise: Task = (desk) => {
  const project = someProject(desk);
  if (!project) return undefined;
  const moved = desk.dice.percent(15) && desk.dice.any(AREAS);
  const place = { ...placeOf(project), ...(moved && { region: moved.region, area: moved.area }) };
  const amount = plainAmount(someAmount(desk, 40));
  const { state = "" } =
    AREAS.find(({ region, area }) => region === place.region && area === place.area) ?? {};
  return send(HEADQUARTERS, ...fundingChain(desk, amount, { ...place, state }), {
    tac: `${lastStageOf(project.program)[0]}F`,
    ...place,
    amount,
  });
};

const cancel = forProject((desk, project) => {
  const suffix = desk.dice.one("C", "D") + (balanceOf(project, "disbursed") > 0n ? "B" : "F");
  return [{ tac: lastStageOf(project.program)[0] + suffix, ...placeOf(project) }];
});

const owedBy = (project: Project) => balanceOf(project, "billed") - balanceOf(project, "collected");

const recover = forProject(
  (desk, project) => {
    const { dice } = desk;
    const [place, owed] = [placeOf(project), owedBy(project)];
    const row = (tac: string, whole: bigint) => ({ tac, ...place, amount: partOf(desk, whole) });
    if (balanceOf(project, "collected") > 0n && dice.percent(40))
      return [row(dice.one("411R", "412R"), balanceOf(project, "collected"))];
    if (owed === 0n)
      return [
        row("401", 100_00n),
        ...(dice.percent(40) ? [row(dice.one("403", "403R", "401R"), 20_00n)] : []),
      ];
    const schedule = dice.percent(50) && {
      schedule: someSchedule(desk, officeOf(project.region), true),
    };
    return [{ ...row(dice.one("411", "412"), owed), ...schedule }];
  },
  (project) => balanceOf(project, "disbursed") + balanceOf(project, "collected") > 0n,
);

const changePayee: Task = (desk) => {
  const { dice } = desk;
  const project = someProject(desk);
  const { region = "", area = "" } =
    dice.percent(60) && project ? project : (dice.any(AREAS) ?? {});
  const key = {
    program: project?.program ?? "CDB",
    project: dice.percent(70) && project ? project.number : someNumber(desk),
  };
  const payee = newPayee(desk, { ...key, region, area });
  const { name = "", address = "" } = payee;
  const bank = { routing: "011000015", bank_account: `${desk.serial}`, account_type: "C" };
  const change = dice.one<Cells>(
    { name },
    { address },
    bank,
    { region, area },
    { region, area, name },
  );
  const [changed, deleted] = [
    { tac: "702", ...key, ...change },
    { tac: "703", ...key },
  ];
  return send(
    senderFor(desk, { region }),
    ...dice.one([payee], [payee], [changed], [changed], [changed], [deleted], [deleted, payee]),
  );
};

/** One grantee holds all of a program's grants in a region. */
const sharePayee = forProject((desk, project) => {
  const payee = newPayee(desk, placeOf(project));
  const others = [...desk.daybook.projects.values()].filter(
    ({ program, region }) => program === project.program && region === project.region,
  );
  return [...new Set(others.map(({ number }) => number))].flatMap((number): Cells[] => [
    { tac: "703", program: project.program, project: number },
    { ...payee, project: number },
  ]);
});

export const GRANTS: Tasks = {
  award: [8, award],
  amend: [5, amend],
  raise: [4, raise],
  cancel: [2, cancel],
  recover: [4, recover],
  changePayee: [4, changePayee],
  sharePayee: [1, sharePayee],

  adjustUpward: [
    1,
    (desk) => {
      const project = someProject(desk, ({ fund }) => !fund.endsWith("X"));
      const figures = { amount: plainAmount(someAmount(desk)), document: newDocument(desk) };
      return (
        project &&
        send(HEADQUARTERS, { tac: reversedAtTimes(desk, "178"), ...placeOf(project), ...figures })
      );
    },
  ],

  describe: [
    2,
    forProject((desk, project) => [
      {
        ...desk.dice.one<Cells>(
          { tac: "190", project_name: `Project ${++desk.serial}` },
          { tac: reversedAtTimes(desk, "195"), units: "2" },
          { tac: reversedAtTimes(desk, "180"), amount: partOf(desk, unspent(project)) },
        ),
        ...placeOf(project),
      },
    ]),
  ],

  authorizeLetter: [
    1,
    forProject(
      (desk, project) => [
        {
          tac: desk.dice.one("276", "276F", "276R"),
          ...onLetter(project),
          amount: plainAmount(someAmount(desk)),
        },
      ],
      ({ program }) => program === "LOC",
    ),
  ],

  closeOut: [
    2,
    forProject(
      (desk, project) => [
        { tac: desk.dice.one("901", "901", "901R", "902", "902"), ...placeOf(project) },
      ],
      (project) => unspent(project) === 0n,
    ),
  ],
};
