import { type Cents, dollars, greater, lesser, magnitude, sum } from "@fundline/shared";
import { balance, type Place } from "../../books/rules/records.ts";
import type { RuleName } from "../../tables/standard-tacs.ts";
import { availableAt } from "./figures.ts";
import {
  type Answers,
  askDate,
  askDocument,
  asking,
  type Cells,
  cents,
  type Form,
  type Question,
  refusal,
  type Step,
} from "./form.ts";
import {
  allotmentsOf,
  areasOf,
  askAllotment,
  isHeadquarters,
  placeIn,
  recordIn,
  type Source,
  whyExpired,
} from "./sources.ts";

/** A question whose answer is the amount of one transaction. */
interface Line extends Question {
  readonly rule: RuleName;
  readonly at: Partial<Place>;
  /** What it changes, to follow "Raise" or "Lower". */
  readonly what: string;
  readonly cells?: Cells;
}

const line = (name: string, label: string, rule: RuleName, what: string, more: Partial<Line>) =>
  ({ name, label, rule, what, kind: "change", at: {}, ...more }) satisfies Line;

const regionsOf = (source: Source) => [...new Set(areasOf(source).map(({ region }) => region))];

const regionTitle = ({ books }: Source, region: string) =>
  `Region ${region} ${books.tables.regions.get(region)?.name}`;

/** The chain, from the allotment down to the level that the program's grants draw on. */
function chainOf(source: Source): Line[] {
  const { control, code } = source.program;
  const [toAreas, toRegions] = [control === "subassignment", control.endsWith("assignment")];
  const allot = line(
    "allot",
    toRegions ? "Held at Headquarters" : `For program ${code}`,
    "allot",
    "the allotment",
    {
      hint: toRegions ? "Allotted, and not assigned to a region." : "Its grants draw on this.",
      group: "From the fund",
    },
  );
  const [allotment, another] = allotmentsOf(source);
  const holding = (at: Partial<Place>) => {
    const room = availableAt(placeIn(source, { allotment, ...at }), source.program, source);
    return another ? undefined : `It has ${dollars(room ?? 0n)} to award.`;
  };
  const regional = (region: string): Line[] => {
    const [group, what] = [regionTitle(source, region), `the assignment of region ${region}`];
    const hint = toAreas ? "Assigned, for it to hand down itself." : "Its grants draw on this.";
    const label = toAreas ? `Held by region ${region}` : `For region ${region}`;
    const own = line(`region_${region}`, label, "assign", what, { at: { region }, group, hint });
    const areas = areasOf(source)
      .filter((each) => toAreas && each.region === region)
      .map(({ area, name }) => {
        const title = `area ${region}-${area}`;
        const more = { at: { region, area }, group, hint: holding({ region, area }) };
        return line(
          `area_${region}_${area}`,
          `Area ${region}-${area} ${name}`,
          "subassign",
          `the funds of ${title}`,
          more,
        );
      });
    return isHeadquarters(source) ? [own, ...areas] : areas;
  };
  return [
    ...(isHeadquarters(source) && control !== "apportionment" ? [allot] : []),
    ...(toRegions ? regionsOf(source).flatMap(regional) : []),
  ];
}

/** The ceilings that a program must have before it reserves. */
function limitationsOf(source: Source): Line[] {
  if (!isHeadquarters(source)) return [];
  const limit = (name: string, of: string, rule: RuleName, more: Partial<Line> = {}) =>
    line(`limit_${name}`, `Limit of ${of}`, rule, `the limitation of ${of}`, {
      group: "Limitations on what may be reserved",
      ...more,
    });
  const areas = areasOf(source);
  const kinds = {
    program: [limit("program", "the program", "limit-program")],
    region: regionsOf(source).map((region) =>
      limit(region, `region ${region}`, "limit-region", { at: { region } }),
    ),
    area: areas.map(({ region, area }) =>
      limit(`${region}_${area}`, `area ${region}-${area}`, "limit-area", { at: { region, area } }),
    ),
    state: [...new Set(areas.flatMap(({ state }) => state ?? []))].map((state) =>
      limit(state, state, "limit-state", { cells: { state } }),
    ),
  };
  return [...source.program.limitations].flatMap((kind): Line[] => kinds[kind]);
}

/** Each level hands down what it holds first, and is given only what it then lacks. */
function changesTo(source: Source, chain: readonly Line[], allotment: string, answers: Answers) {
  const changes = new Map(chain.map((each) => [each, cents(answers[each.name])]));
  for (const [rule, held, below, handed] of [
    ["assign", "assigned", "subassign", "subassigned"],
    ["allot", "allotted", "assign", "assigned"],
  ] as const) {
    for (const own of chain.filter((each) => each.rule === rule)) {
      const under = chain.filter(
        ({ rule: theirs, at }) => theirs === below && at.region === (own.at.region ?? at.region),
      );
      const record = recordIn(source, { allotment, ...own.at });
      const spare = greater(balance(record, held) - balance(record, handed), 0n);
      const lacking = greater(sum(under.map((each) => changes.get(each) ?? 0n)) - spare, 0n);
      changes.set(own, (changes.get(own) ?? 0n) + lacking);
    }
  }
  return changes;
}

const RESOURCES: readonly Question[] = [
  {
    name: "appropriated",
    label: "New appropriation",
    hint: "Only if a warrant has come from Treasury.",
    kind: "amount",
    group: "From the fund",
  },
  {
    name: "apportioned",
    label: "New apportionment",
    hint: "Only if OMB has apportioned more. None is ever assumed.",
    kind: "amount",
    group: "From the fund",
  },
];

function resources(source: Source, answers: Answers): Step[] {
  const fund = recordIn(source);
  const received = cents(answers.appropriated);
  const step = (rule: RuleName, about: string, what: string, amount: Cents, more?: Cells) => {
    const cells = { amount, document: answers.document, date: answers.date, ...more };
    const says = `Record ${what} of ${dollars(amount)}`;
    return amount > 0n ? [{ says, rule, about, place: placeIn(source), cells }] : [];
  };
  const unrealized = balance(fund, "authorized") - balance(fund, "realized");
  const replaced = lesser(received, balance(fund, "resolution"));
  const warrant = replaced > 0n ? "a warrant, in place of the continuing resolution," : "a warrant";
  return [
    ...step("authorize", "appropriated", "an appropriation", received - unrealized),
    ...step("realize", "appropriated", warrant, received, { amount_2: replaced || undefined }),
    ...step("apportion", "apportioned", "an apportionment", cents(answers.apportioned)),
  ];
}

export function distribute(source: Source): Form {
  const { books, office } = source;
  const allotments = allotmentsOf(source);
  const [chain, limitations] = [chainOf(source), limitationsOf(source)];
  const own = isHeadquarters(source) ? {} : { region: office.region };
  const tops = allotments.map((allotment) => recordIn(source, { allotment, ...own }));
  const isAssigned = chain.length > 0 && tops.some(({ exists }) => exists);
  return {
    title: "Distribute funds",
    about: isHeadquarters(source)
      ? "Enter what each office is to get. The levels above it are given only what they lack. A minus sign takes funds back one level."
      : "Enter what each area is to get of the region's funds. A minus sign takes funds back.",
    barred:
      whyExpired(source) ||
      (!isHeadquarters(source) && !isAssigned && "This region has nothing here to hand down."),
    questions: asking(
      askAllotment(allotments),
      askDocument("Document number", "The advice of allotment, or other paper."),
      askDate(books, "The day that it takes effect."),
      isHeadquarters(source) && RESOURCES,
      chain,
      limitations,
    ),
    watched: [
      ...(isHeadquarters(source) ? [placeIn(source)] : []),
      ...tops.map(({ place }) => place),
    ],
    plan(answers) {
      const { document, date, allotment = allotments[0] ?? "" } = answers;
      const changes = changesTo(source, chain, allotment, answers);
      for (const each of limitations) changes.set(each, cents(answers[each.name]));
      const steps = [...changes]
        .filter(([, amount]) => amount !== 0n)
        .map(([{ name, rule, what, at, cells }, amount]): Step => ({
          says: `${amount > 0n ? "Raise" : "Lower"} ${what} by ${dollars(magnitude(amount))}`,
          rule,
          suffix: amount > 0n ? "" : "R",
          place: placeIn(source, { allotment, ...at }),
          cells: { amount: magnitude(amount), document, date, ...cells },
          // An allotment that was worked out, and not typed, can lack only an apportionment.
          about: rule === "allot" && !answers[name] ? "apportioned" : name,
        }));
      // Funds come back from the bottom up, before any go down.
      const ordered = [
        ...resources(source, answers),
        ...steps.filter(({ suffix }) => suffix).toReversed(),
        ...steps.filter(({ suffix }) => !suffix),
      ];
      return ordered.length > 0 ? { steps: ordered } : refusal(undefined, "Enter an amount.");
    },
  };
}
