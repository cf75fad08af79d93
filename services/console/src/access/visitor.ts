import { inquiries } from "@fundline/pas";
import type { Sender } from "@fundline/platform";
import type { Day } from "@fundline/shared";
import type { Account } from "./accounts.ts";

const atHeadquarters = ({ office }: Account) => office === inquiries.HEADQUARTERS;

const seesMoney = ({ role }: Account) => role !== "case-worker";

const submits = ({ role }: Account) => role === "accountant" || role === "controller";

const uploads = (account: Account) => submits(account) || account.role === "case-worker";

/** Who may do what. What concerns the whole agency is for Headquarters alone. */
const PERMISSIONS = {
  /** For what serves every system, and itself leaves out those that are barred. */
  "signed-in": () => true,
  read: seesMoney,
  submit: submits,
  upload: uploads,
  "see-agency": (account) => atHeadquarters(account) && seesMoney(account),
  operate: (account) =>
    atHeadquarters(account) && (account.role === "operator" || account.role === "controller"),
  control: (account) => atHeadquarters(account) && account.role === "controller",
  approve: ({ approver }) => approver,
  "see-cases": ({ seesCases }) => seesCases,
  "keep-cases": (account) => account.seesCases && uploads(account),
} satisfies Record<string, (account: Account) => boolean>;

export type Permission = keyof typeof PERMISSIONS;

/** Whoever made a request. */
export interface Visitor extends Account {
  /** The one office and region whose data they may see. Both are absent at Headquarters. */
  readonly onlyOffice: string | undefined;
  readonly onlyRegion: string | undefined;
  readonly officeTitle: string;
  /** Their office's folder in the outbox, if they are held to it. */
  readonly onlyFolder: string | undefined;
  /** The session's secret, unless they came with an API token. */
  readonly session: string | undefined;
}

export function toVisitor(
  account: Account,
  tables: inquiries.Tables,
  session: string | undefined,
): Visitor {
  const office = tables.offices.get(account.office) ?? {
    code: account.office,
    region: "none",
    name: "an office that is no longer in the table",
    station: undefined,
  };
  const held = !atHeadquarters(account);
  return {
    ...account,
    onlyOffice: held ? office.code : undefined,
    onlyRegion: held ? office.region : undefined,
    onlyFolder: held ? inquiries.recipient(office) : undefined,
    officeTitle: inquiries.officeTitle(office),
    session,
  };
}

export function may(account: Account, permission: Permission): boolean {
  return PERMISSIONS[permission](account);
}

const NEEDED_FOR: Readonly<Record<string, Permission>> = {
  pas: "read",
  tracs: "see-agency",
  ccrs: "see-cases",
};

/** The systems whose files, reports and tables are not for this visitor. */
export function barredSystems(account: Account): string[] {
  return Object.entries(NEEDED_FOR).flatMap(([system, permission]) =>
    may(account, permission) ? [] : [system],
  );
}

export function senderOf(visitor: Visitor, processingDate: Day): Sender {
  return {
    processingDate,
    submittedBy: visitor.name,
    byUser: true,
    office: visitor.onlyOffice,
    barredFrom: barredSystems(visitor),
  };
}
