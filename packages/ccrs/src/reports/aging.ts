import type { Connection, ReportRequest } from "@fundline/platform";
import { column, type Day, type Section } from "@fundline/shared";
import type { Fields } from "../input/fields.ts";
import { BAND_DAYS, bandOf, daysOpen, isOpenOn, isWithin } from "../rules/progress.ts";
import { countIn, lastDayIn, periodIn, spellPeriod, startOfFiscalYear } from "./parameters.ts";
import {
  caseKind,
  eachReportable,
  managementReport,
  NARROWING,
  PLACE_COLUMNS,
  placeOf,
  REGION,
  tabulation,
} from "./summary.ts";

/** As many as fit on a page. */
const USUAL_BANDS = 13;
const MOST_BANDS = 120;

function bandColumn(band: number, bands: number) {
  const first = band === 0 ? 0 : band * BAND_DAYS + 1;
  const last = (band + 1) * BAND_DAYS;
  return band === bands - 1
    ? column.count(`days_${first}_up`, `${first} up`)
    : column.count(`days_${first}_${last}`, `${first}-${last}`);
}

async function byDaysOpen(
  tx: Connection,
  request: ReportRequest,
  title: string,
  day: Day,
  counts: (fields: Fields) => boolean,
): Promise<Section> {
  const length = countIn(request, "bands", MOST_BANDS) ?? USUAL_BANDS;
  const bands = Array.from({ length }, (_, band) => bandColumn(band, length));
  const totals = [column.count("cases", "Cases"), column.count("days", "Total days", 11)];
  const table = tabulation(title, [...PLACE_COLUMNS, REGION], [...bands, ...totals], caseKind);
  await eachReportable(tx, request, (record) => {
    if (!counts(record.fields)) return;
    const days = daysOpen(record.fields, day) ?? 0;
    table.add(placeOf(record), { [bands[bandOf(days, length)]?.key ?? ""]: 1, cases: 1, days });
  });
  return table.section();
}

/** CCRS 2-12. */
export const aging = managementReport(
  {
    id: "CASES-AGING",
    title: "Aging of Open Cases",
    frequency: "monthly",
    filters: [...NARROWING, "to", "bands"],
  },
  async (tx, request) => {
    const day = lastDayIn(request);
    const section = await byDaysOpen(tx, request, "Days since receipt or opening", day, (fields) =>
      isOpenOn(fields, day),
    );
    return { notes: [`Cases open at the end of ${day}`], sections: [section] };
  },
);

/** CCRS 2-13. */
export const lapseTime = managementReport(
  {
    id: "CASES-LAPSE",
    title: "Lapse Time Analysis of Closed Cases",
    frequency: "monthly",
    filters: [...NARROWING, "from", "to", "bands"],
  },
  async (tx, request) => {
    const period = periodIn(request, startOfFiscalYear);
    const section = await byDaysOpen(
      tx,
      request,
      "Days from receipt or opening to closing",
      period.to,
      ({ closed }) => isWithin(closed, period),
    );
    return { notes: [`Cases closed from ${spellPeriod(period)}`], sections: [section] };
  },
);
