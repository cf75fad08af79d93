import { type Cents, lesser, magnitude, plainAmount, sum } from "@fundline/shared";
import { FIRST_DAY, HEADQUARTERS, SOUND } from "../agency.ts";
import { isDraw } from "../oracle/charges.ts";
import { balanceOf, type Charge, type Project } from "../oracle/projects.ts";
import type { Cells } from "../script.ts";
import {
  type Desk,
  type Intent,
  newDocument,
  partOf,
  placeOf,
  send,
  senderFor,
  someAmount,
  someProject,
  someSchedule,
  type Task,
  type Tasks,
} from "./desk.ts";
import { fundingRow } from "./funding.ts";
import { forProject, lastStageOf, newPayee, onLetter, unspent } from "./grants.ts";

const hasRoom = (project: Project) => unspent(project) > 0n;

/** Only Headquarters and Chicago have a disbursing station. */
const payerFor = ({ dice }: Desk, { region }: Project) =>
  region === "05" && dice.percent(30) ? "5" : HEADQUARTERS;

function someCharge({ dice, daybook }: Desk, suits: (charge: Charge) => boolean = () => true) {
  return dice.recent(
    daybook.charges.all.filter((charge) => charge.folio.project.program !== SOUND && suits(charge)),
  );
}

const hasGone = ({ state }: Charge) => state === "sent" || state === "by hand";

/** The row that repeats a charge, or begins a repair of it. */
function rowFor(tac: string, { folio: { project }, posted: { cells } }: Charge): Cells {
  const place = tac.startsWith("376") ? onLetter(project) : placeOf(project);
  return { tac, ...place, document: cells.document ?? "", amount: cells.amount ?? "" };
}

const disburse: Task = (desk) => {
  const { dice } = desk;
  const project = someProject(desk, dice.percent(90) ? hasRoom : undefined);
  if (!project) return undefined;
  const byHand = dice.percent(25);
  const office = byHand ? senderFor(desk, project) : payerFor(desk, project);
  const amount =
    hasRoom(project) && dice.percent(85)
      ? lesser(someAmount(desk, 8), unspent(project))
      : someAmount(desk, 8);
  const instalment = dice.percent(12) && someCharge(desk)?.posted.cells.document;
  return send(office, {
    tac: dice.percent(90) ? "301" : "302",
    ...placeOf(project),
    document: instalment || newDocument(desk),
    amount: plainAmount(amount),
    ...(dice.percent(20) && { amount_2: plainAmount(amount / 10n + 1n) }),
    ...(byHand && { schedule: someSchedule(desk, office) }),
  });
};

const disburseGroup: Task = (desk) => {
  const { dice } = desk;
  const project = someProject(desk, hasRoom);
  if (!project) return undefined;
  const schedule = dice.percent(25) && { schedule: someSchedule(desk, HEADQUARTERS) };
  const amounts = [100_00n, someAmount(desk, 2), ...(dice.percent(40) ? [-50_00n] : [])];
  const earlier = someCharge(desk, ({ folio }) => folio.project === project)?.posted.cells.document;
  const part = (amount: Cents) => ({
    tac: amount < 0n ? "311R" : "311",
    ...placeOf(project),
    document: (dice.percent(amount < 0n ? 70 : 10) && earlier) || newDocument(desk),
    amount: plainAmount(magnitude(amount)),
    ...schedule,
  });
  const totals = { count: `${amounts.length}`, amount: plainAmount(sum(amounts)) };
  const control = { tac: "310", program: project.program, project: project.number, ...totals };
  return send(HEADQUARTERS, control, ...amounts.map(part));
};

const draw = forProject(
  (desk, project) => [
    {
      tac: "376",
      ...onLetter(project),
      document: newDocument(desk),
      amount: partOf(desk, 100_00n),
    },
  ],
  (project) => balanceOf(project, "letter_authorized") > balanceOf(project, "letter_drawn"),
);

/** A task that acts on a charge, from its project's office or Headquarters. */
function forCharge(
  rowsFor: (desk: Desk, charge: Charge, office: string) => Cells[],
  suits?: (charge: Charge) => boolean,
): Task {
  return (desk) => {
    const charge = someCharge(desk, suits);
    if (!charge) return undefined;
    const office = payerFor(desk, charge.folio.project);
    return send(office, ...rowsFor(desk, charge, office));
  };
}

const reverse = forCharge((desk, charge, office) => {
  const { dice } = desk;
  const { cells, amount } = charge.posted;
  const tac =
    isDraw(charge) && dice.percent(70) ? "376R" : dice.one("301R", "301R", "301R", "302R");
  const schedule = dice.one(undefined, undefined, cells.schedule, someSchedule(desk, office));
  const fee = tac !== "376R" && dice.percent(30) && cells.amount_2;
  return [
    {
      ...rowFor(tac, charge),
      amount: partOf(desk, amount),
      ...(schedule && { schedule }),
      ...(fee && { amount_2: fee }),
    },
  ];
});

const enterAgain = forCharge((desk, charge, office) => [
  {
    ...rowFor("301", charge),
    ...(desk.dice.percent(20) && { schedule: someSchedule(desk, office) }),
  },
]);

/** A charge on the wrong project is put right in one step, by the manual's two, or by the handbook's two. */
const moveCharge = forCharge((desk, charge, office) => {
  const { dice } = desk;
  const to = placeOf(
    someProject(desk, (other) => other !== charge.folio.project && hasRoom(other)) ??
      charge.folio.project,
  );
  if (dice.percent(50)) {
    const { program: to_program = "", year: to_year = "", project: to_project = "" } = to;
    return [
      {
        ...rowFor("330", charge),
        amount: partOf(desk, charge.posted.amount),
        to_program,
        to_year,
        to_project,
      },
    ];
  }
  const onPaper = { schedule: someSchedule(desk, office) };
  return [
    { ...rowFor("301R", charge), ...(dice.percent(40) && onPaper) },
    { ...rowFor("301", charge), ...to, ...(dice.percent(60) && onPaper) },
  ];
}, hasGone);

/** A paid charge is reversed, and what the books then say its fund has left is awarded and paid. */
const spendAgain: Task = (desk) => {
  const charge = someCharge(desk, ({ state, whole }) => state === "sent" && whole);
  if (!charge) return undefined;
  const { project } = charge.folio;
  const left = desk.daybook.treasury.cashOf(project.fund) + charge.posted.amount / 2n;
  const [place, amount] = [
    { ...placeOf(project), project: `Q${++desk.serial}` },
    plainAmount(magnitude(left)),
  ];
  return send(
    HEADQUARTERS,
    rowFor("301R", charge),
    { tac: `${lastStageOf(project.program)[0]}NX`, ...place, amount },
    newPayee(desk, place),
    { tac: "301", ...place, amount, document: newDocument(desk) },
  );
};

/** Treasury says which check came back, and for how much. */
const returnCheck = forCharge(
  (desk, charge, office) => {
    const { treasury } = desk.daybook;
    const check =
      charge.group.length === 1 && treasury.issued.get(`${charge.posted.entries[0]?.seq}`);
    const net = check ? check.amount : charge.posted.amount - charge.fee;
    const tac = desk.dice.percent(charge.state === "returned" ? 60 : 5) ? "320R" : "320";
    const amount = desk.dice.percent(85) ? plainAmount(net) : partOf(desk, net / 2n);
    return [{ ...rowFor(tac, charge), amount, schedule: someSchedule(desk, office, true) }];
  },
  (charge) => hasGone(charge) || charge.state === "returned",
);

/** Takes a schedule some or all of the way to Treasury's confirmation. */
const clearSchedule: Task = ({ dice, daybook, today }) => {
  const [schedule, open] = dice.any([...daybook.schedules]) ?? [];
  if (!schedule || !open) return undefined;
  const amount = open.total !== 0n && { amount: plainAmount(magnitude(open.total)) };
  const rows: Cells[] = [
    ...(open.stage === "" ? [{ tac: "476", schedule, ...amount }] : []),
    ...(open.deposit || open.stage === "480" ? [] : [{ tac: "480", schedule, certified: today }]),
    { tac: open.deposit ? "488" : "486", schedule, ...amount, reported: today },
  ];
  return send(dice.one(HEADQUARTERS, schedule.charAt(1)), ...rows.slice(0, dice.one(1, 3, 3, 3)));
};

/** The careful clerk funds a new grant and asks for its payment, with no slip. */
function paySoundly(desk: Desk): Intent {
  const amount = plainAmount(someAmount(desk));
  const place = {
    program: SOUND,
    year: "X",
    region: "05",
    area: "01",
    project: `S${++desk.serial}`,
  };
  const rows = [
    ...["035", "040", "080", "082"].map((tac) => fundingRow(tac, amount, place)),
    { tac: "176N", ...place, allotment: "A", amount },
    { tac: "301", ...place, allotment: "A", amount, document: `S${desk.serial}` },
  ].map((row) => ({ ...row, date: FIRST_DAY }));
  return { verb: "send", words: [HEADQUARTERS, "sound"], rows: [newPayee(desk, place), ...rows] };
}

export const PAYMENTS: Tasks = {
  disburse: [16, disburse],
  disburseGroup: [2, disburseGroup],
  draw: [3, draw],
  reverse: [7, reverse],
  enterAgain: [3, enterAgain],
  moveCharge: [4, moveCharge],
  spendAgain: [1, spendAgain],
  returnCheck: [4, returnCheck],
  clearSchedule: [9, clearSchedule],
  paySoundly: [1, paySoundly],
};
