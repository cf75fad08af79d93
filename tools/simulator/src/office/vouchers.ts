import { monthOf, shiftMonth } from "@fundline/shared";
import { contractKey } from "../oracle/daybook.ts";
import { type Desk, someProject, type Task, type Tasks } from "./desk.ts";
import { unspent } from "./grants.ts";
import type { Cells } from "../script.ts";

const OWNERS = ["TRACM00001", "TRACM00002"] as const;
const ADMINISTRATOR = "TRACM00800";

const keyOf = ({ contract, project_number = "", subsidy_type = "" }: Cells) => ({
  ...(contract && { contract }),
  project_number,
  subsidy_type,
});

/** Adds a contract, points one at another project, or files the same one under another number. */
const loadContract: Task = (desk) => {
  const { dice } = desk;
  const payer = someProject(desk, (project) => unspent(project) > 0n);
  if (!payer) return undefined;
  const [project_number, subsidy_type] = dice.one(["07135001", "1"], ["07135002", "2"]);
  const contract =
    (subsidy_type === "1" || dice.percent(50)) && `IL06M00${subsidy_type}00${dice.one(1, 1, 2)}`;
  const row = {
    ...(contract && { contract }),
    project_number: project_number ?? "",
    subsidy_type: subsidy_type ?? "",
    units: "40",
    program: payer.program,
    year: payer.fund.slice(-1),
    project: payer.number,
    ...(dice.percent(20) && { senders: `${OWNERS[0]} ${ADMINISTRATOR}` }),
    ...(dice.percent(70) && { set_off_from: shiftMonth(monthOf(desk.today), -dice.below(2)) }),
  };
  return { verb: "load", words: ["contracts"], rows: [row] };
};

function someFigures({ dice }: Desk): Cells {
  const amount = dice.percent(25) ? -dice.one(50, 150, 400) : 100 * (1 + dice.below(3));
  if (dice.percent(65)) return { amount: `${amount}`, from: dice.one(OWNERS[0], ...OWNERS) };
  return {
    amount: `${amount}`,
    from: ADMINISTRATOR,
    approved: `${amount - dice.one(0, 20)}`,
    ...(dice.percent(40) && { offsets: "12.50" }),
    ...(dice.percent(30) && { reserves: "30.00" }),
  };
}

const sendVoucher: Task = (desk) => {
  const { dice, daybook, today } = desk;
  const contract = dice.any([...daybook.contracts.values()]);
  if (!contract) return loadContract(desk);
  const month = shiftMonth(
    monthOf(today),
    dice.percent(92) ? dice.below(3) - 1 : dice.one(12, 13, 120),
  );
  return {
    verb: "voucher",
    words: [],
    rows: [{ ...keyOf(contract), month, ...someFigures(desk) }],
  };
};

/** A contract is filed again under another number, and then a month that it has billed is sent under that. */
const billAgain: Task = ({ dice, daybook: { vouchers, contracts } }) => {
  const { cells } = dice.recent([...vouchers.values()]) ?? {};
  const row = cells && contracts.get(contractKey(cells));
  if (!cells || !row) return undefined;
  const contract = `IL06M00${row.subsidy_type}00${cells.contract?.endsWith("1") ? 2 : 1}`;
  if (contracts.get(contract)?.project !== row.project)
    return { verb: "load", words: ["contracts"], rows: [{ ...row, contract }] };
  const { id: _, ...bill } = cells;
  return { verb: "voucher", words: [], rows: [{ ...bill, contract }] };
};

const replaceVoucher: Task = (desk) => {
  const voucher = desk.dice.recent([...desk.daybook.vouchers.values()].slice(-2));
  if (!voucher) return undefined;
  const figures = someFigures(desk);
  const { amount: _, ...deletion } = figures;
  const named = { ...keyOf(voucher.cells), month: voucher.cells.month ?? "", id: voucher.id };
  return {
    verb: "voucher",
    words: [],
    rows: [{ ...named, ...(desk.dice.percent(30) ? deletion : figures) }],
  };
};

export const VOUCHERS: Tasks = {
  loadContract: [2, loadContract],
  sendVoucher: [4, sendVoucher],
  billAgain: [2, billAgain],
  replaceVoucher: [3, replaceVoucher],
  unloadContract: [
    1,
    ({ dice, daybook }) => {
      const contract = dice.any([...daybook.contracts.values()]);
      return contract && { verb: "unload", words: ["contracts"], rows: [keyOf(contract)] };
    },
  ],
};
