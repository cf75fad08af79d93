import { dollars, sum } from "@fundline/shared";
import type { BalanceName, Balances } from "../../books/rules/balances.ts";
import type { Books, Check, Control, Financial, Rule } from "../../books/rules/contract.ts";
import {
  above,
  balance,
  below,
  type ControlRecord,
  describePlace,
  recordAt,
} from "../../books/rules/records.ts";
import {
  NOTHING,
  placeOf,
  plainEffect,
  propose,
  refuse,
  shortfall,
  signed,
} from "../../books/rules/rule.ts";
import type { Code, Finding } from "../../cards/findings.ts";
import type { Limitation, Program } from "../../tables/programs.ts";

// Ceilings on what a program may reserve, whatever funds it has.

const LIMITS = {
  program: { name: "program_limit", unknown: "002", unset: "046", exceeded: "050", lowered: "058" },
  region: { name: "region_limit", unknown: "014", unset: "044", exceeded: "049", lowered: "057" },
  area: { name: "area_limit", unknown: "015", unset: "045", exceeded: "048", lowered: "056" },
} as const;

const LIMITED_LEVELS = ["program", "region", "area"] as const;

/** A TAC that sets a figure on a funding record that is already there. */
export function ceilingRule(
  name: (t: Financial) => BalanceName,
  unknown: Code,
  fault?: (t: Financial, record: ControlRecord) => Finding | false,
): Rule {
  return (t, { records }) => {
    const record = recordAt(records, placeOf(t));
    if (!record.exists)
      return refuse({
        code: unknown,
        detail: `nothing is recorded for ${describePlace(record.place)}`,
      });
    const found = fault?.(t, record);
    return found ? refuse(found) : propose(plainEffect(t, record, { [name(t)]: signed(t) }));
  };
}

function limitRule(level: Limitation): Rule {
  const { name, unknown } = LIMITS[level === "state" ? "program" : level];
  return ceilingRule(
    ({ values }) => (level === "state" ? `state_limit:${values.state}` : name),
    unknown,
    ({ program }) =>
      !program.limitations.has(level) && {
        code: "073",
        field: "program",
        detail: `its limitations do not include ${level}`,
      },
  );
}

export const limitationRules = {
  "limit-program": limitRule("program"),
  "limit-state": limitRule("state"),
  "limit-region": limitRule("region"),
  "limit-area": limitRule("area"),
};

export const limitationControls: readonly Control[] = [
  ...LIMITED_LEVELS.map((level): Control => {
    const { name, exceeded, lowered } = LIMITS[level];
    return {
      level,
      allow: { [name]: lowered },
      used: { reserved: exceeded },
      when: ({ program }, record, movement) =>
        program.limitations.has(level) && (name in record.balances || name in movement),
    };
  }),
  {
    level: "program",
    allow: { program_limit: null },
    used: { assigned: "036" },
    when: ({ program }, { balances }) =>
      program.limitations.has("program") && "program_limit" in balances,
  },
];

export const checkLimitations: Check = (t, { record, movement }, books) => {
  const { program } = t;
  if (
    program.limitations.size === 0 &&
    program.limit === undefined &&
    program.warningPercent === undefined
  )
    return NOTHING;
  const findings = stateFindings(t, record, movement, books);
  const { reserved = 0n } = movement;
  if (reserved > 0n) {
    for (const level of LIMITED_LEVELS) {
      const at = above(record, level);
      if (program.limitations.has(level) && !(LIMITS[level].name in at.balances)) {
        findings.push({
          code: LIMITS[level].unset,
          detail: `there is none for ${describePlace(at.place)}`,
        });
      }
    }
    const room =
      program.limit === undefined ? reserved : program.limit - reservedInAllYears(program, books);
    if (reserved > room) findings.push(shortfall("053", reserved, room));
  }
  return [
    ...findings,
    ...nearLimit(program, above(record, "area"), movement[program.consumption] ?? 0n),
  ];
};

function reservedInAllYears({ appropriation, code }: Program, { tables, records }: Books) {
  const funds = (tables.fundsOf.get(appropriation) ?? []).flatMap(
    ({ key }) => records.get(key) ?? [],
  );
  const own = funds
    .flatMap((fund) => below(fund, "program"))
    .filter(({ place }) => place.program === code);
  return sum(own.map((record) => balance(record, "reserved")));
}

/** A project is in its area office's state. The limitation binds reservations, or obligations where funds are used up later. */
function stateFindings(
  { program, values }: Financial,
  record: ControlRecord,
  movement: Balances,
  { tables }: Books,
): Finding[] {
  if (!program.limitations.has("state")) return [];
  const stateOf = ({ place }: ControlRecord) => tables.areas.get(place.region + place.area)?.state;
  const state = record.place.project ? stateOf(record) : values.state;
  const name = `state_limit:${state}` as const;
  const [stage, exceeded] =
    program.consumption === "reserved"
      ? (["reserved", "069"] as const)
      : (["obligated", "060"] as const);
  const requested = (movement[stage] ?? 0n) - (movement[name] ?? 0n);
  if (requested <= 0n) return [];

  const limited = above(record, "program");
  if (!(name in limited.balances))
    return [
      {
        code: "047",
        detail: state ? `there is none for ${state}` : "the areas table gives this area no state",
      },
    ];
  const used = below(limited, "area")
    .filter((area) => stateOf(area) === state)
    .map((area) => balance(area, stage));
  const available = balance(limited, name) - sum(used);
  return requested > available
    ? [shortfall(name in movement ? "058" : exceeded, requested, available)]
    : [];
}

/** Appendix 23, edit 19. It is given once, by the transaction that crosses the line. */
function nearLimit(
  { warningPercent, consumption }: Program,
  area: ControlRecord,
  drawn: bigint,
): Finding[] {
  if (warningPercent === undefined) return [];
  const [used, subassigned] = [balance(area, consumption), balance(area, "subassigned")];
  const line = subassigned * warningPercent;
  const crosses =
    used * 100n < line && (used + drawn) * 100n >= line && used + drawn <= subassigned;
  return crosses
    ? [
        {
          code: "NEAR-LIMIT",
          detail: `${dollars(used + drawn)} of ${dollars(subassigned)} is used`,
        },
      ]
    : [];
}
