import { type Cells, column } from "@fundline/shared";
import { STAGES } from "../../books/rules/balances.ts";
import { bySpan, SPAN_NAMES } from "../../reports/by-span.ts";
import type { PasReport } from "../../reports/definition.ts";
import { fundingFigures, summedBy } from "../../reports/figures.ts";
import { AREA_FILTERS, PROGRAM_FILTERS } from "../../reports/filters.ts";
import { partsDownTo, placeColumns, placeGroups, withFund } from "../../reports/places.ts";

// The Grant Status Reports whose lines are areas and regions.

const WITH_FUNDS = ["subassigned", ...STAGES];

export const regionalStatus: PasReport = {
  id: "CVCA",
  title: "Grant Status Report - Region",
  paragraph: "6-13",
  due: ["monthly"],
  regional: true,
  filters: AREA_FILTERS,
  async sections(view, filters) {
    const parts = partsDownTo("region");
    const figures = (await fundingFigures(view, filters)).filter(
      ({ region, allotment }) => region && allotment,
    );
    const rows = summedBy(figures, parts).flatMap((region) => {
      const areas = figures.filter(
        (row: Cells) => row.area && parts.every((part) => row[part] === region[part]),
      );
      const funds = (row: Cells, kept: boolean) =>
        Object.fromEntries(
          SPAN_NAMES.map((span) => [
            `funds_${span}`,
            kept
              ? BigInt(row[`assigned_${span}`] ?? 0) - BigInt(row[`subassigned_${span}`] ?? 0)
              : row[`subassigned_${span}`],
          ]),
        );
      const notSubassigned = {
        ...Object.fromEntries(parts.map((part) => [part, region[part]])),
        fund: `${region.fund}`,
        area: "Retained",
        ...funds(region, true),
      };
      return [
        ...areas.map((area) => ({ ...area, ...funds(area, false) })),
        ...(filters.area ? [] : [notSubassigned]),
      ].map(withFund);
    });
    const title =
      "Funds are each area's subassignment, and what the region has retained: its assignment not subassigned";
    return [
      {
        title,
        ...bySpan(
          [rows],
          placeGroups(view.tables, parts, ["program", "region"]),
          [...placeColumns(parts), column.code("area", "Area", 10)],
          ["funds", ...STAGES],
        ),
      },
    ];
  },
};

export const departmentStatus: PasReport = {
  id: "CWCA",
  title: "Grant Status Report - Department",
  paragraph: "6-27",
  due: ["monthly"],
  regional: false,
  filters: [...PROGRAM_FILTERS, "region"],
  async sections(view, filters) {
    const parts = partsDownTo("program");
    const figures = (await fundingFigures(view, filters)).filter(
      ({ region, allotment }) => region && allotment,
    );
    const rows = summedBy(figures.map(withFund), [...parts, "appropriation", "year", "region"]);
    return [
      bySpan(
        [rows],
        placeGroups(view.tables, parts, ["program"]),
        [...placeColumns(parts), column.code("region", "Region", 10)],
        WITH_FUNDS,
      ),
    ];
  },
};
