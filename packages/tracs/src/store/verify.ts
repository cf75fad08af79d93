import { type Connection, type Payer, select, type Verification } from "@fundline/platform";
import { dollars } from "@fundline/shared";
import {
  changedWithoutRight,
  movedAway,
  paidOtherwise,
  paidTwice,
  replacedInPas,
  setOffBeyondDebt,
} from "../rules/audit.ts";
import {
  follow,
  NOW,
  readContracts,
  selectVersions,
  SET_OFFS,
  standing,
  type StoredVersion,
} from "./vouchers.ts";

type Figures = [payable: string, withheld: string, contract: string, month: string] | null;

function describe(figures: Figures): string {
  if (!figures) return "nothing";
  const [payable, withheld, contract, month] = figures;
  return `${dollars(BigInt(payable))} less ${dollars(BigInt(withheld))} on contract ${contract} for ${month}`;
}

export async function* verify(tx: Connection, payer: Payer): AsyncIterable<Verification> {
  const doubled = await select<{ contract: string; month: string }>(
    tx,
    `select contract, month from ${standing()} v group by 1, 2 having count(*) > 1`,
    [NOW],
  );
  yield {
    check: "one voucher for each contract and month",
    differences: doubled.map(
      ({ contract, month }) => `contract ${contract} has several for ${month}`,
    ),
  };

  const unlike = await select<{ voucher_id: string; stored: Figures; told: Figures }>(
    tx,
    `select voucher_id, stored, told from (
       select submission_id, line, voucher_id::text collate "default", action,
              array[coalesce(approved, requested)::text, (offsets + from_reserves)::text, contract, month] collate "default" as stored
       from tracs.version) versions
     full join (
       select submission_id, line, voucher_id, action,
              array[round(payable * 100)::text, round(withheld * 100)::text, contract, month] as told
       from tracs.receipt, json_to_recordset(receipt->'vouchers')
         v (voucher_id text, action text, contract text, month text, payable numeric, withheld numeric)
     ) receipts using (submission_id, line, voucher_id, action)
     where stored is distinct from told order by 1`,
  );
  yield {
    check: "each voucher against what its sender was told",
    differences: unlike.map(
      ({ voucher_id, stored, told }) =>
        `voucher ${voucher_id} is stored as ${describe(stored)}, and was acknowledged as ${describe(told)}`,
    ),
  };

  yield* verifyPayments(tx, payer);

  const setOff = await select<StoredVersion>(
    tx,
    `${selectVersions("tracs.version")}
     where voucher_id in (select unnest(array[debt, bearer]) from ${SET_OFFS} s) order by v.id`,
    [NOW],
  );
  yield {
    check: "no more is set off than a voucher owed",
    differences: setOffBeyondDebt(await follow(tx, payer, setOff)),
  };
}

/** A month at a time, since no voucher is the same bill as another month's. */
async function* verifyPayments(tx: Connection, payer: Payer): AsyncIterable<Verification> {
  const contracts = await readContracts(tx);
  const replaced: string[][] = [];
  const twice: string[][] = [];
  const otherwise: string[][] = [];
  const moved: string[][] = [];
  const withoutRight: string[][] = [];
  const months = await select<{ month: string }>(
    tx,
    "select distinct month from tracs.version order by 1",
  );
  for (const { month } of months) {
    const stored = await select<StoredVersion>(
      tx,
      `${selectVersions("tracs.version")} where month = $2 order by v.id`,
      [NOW, month],
    );
    const versions = (await follow(tx, payer, stored)).map(({ sending, ...version }) => ({
      ...version,
      asked: sending && {
        program: sending.program,
        project: sending.project,
        amount: sending.amount === null ? undefined : BigInt(sending.amount),
        offset: sending.keptBack === null ? undefined : BigInt(sending.keptBack),
      },
    }));
    replaced.push(replacedInPas(versions));
    twice.push(paidTwice(contracts, versions));
    otherwise.push(paidOtherwise(contracts, versions));
    moved.push(movedAway(contracts, versions));
    withoutRight.push(changedWithoutRight(versions));
  }
  yield { check: "no replaced voucher is in PAS", differences: replaced.flat() };
  yield { check: "a project's subsidy is paid once a month", differences: twice.flat() };
  yield {
    check: "each voucher is paid as it was accepted",
    differences: otherwise.flat(),
    notes: moved.flat(),
  };
  yield {
    check: "each voucher was changed only by those who may",
    differences: withoutRight.flat(),
  };
}
