import { type Cents, dollars, greater, magnitude, shiftMonth } from "@fundline/shared";
import { share } from "../share.ts";
import { type Fragment, html, type Html } from "./html.ts";

export function bar(part: Cents, whole: Cents, tone = ""): Html {
  const width = Math.min(Math.max(share(part, whole), 0), 100);
  return html`
    <svg class="bar ${tone}" aria-hidden="true">
      <rect class="track" width="100%" height="100%" />
      <rect width="${width}%" height="100%" />
    </svg>
  `;
}

/** Each stage against what is available, which is the first. */
export function stageChart(stages: readonly (readonly [name: string, amount: Cents])[]): Html {
  const available = stages[0]?.[1] ?? 0n;
  const longest = stages.reduce((most, [, amount]) => greater(most, amount), 0n);
  const rows = stages.map(([name, amount], at) => {
    const tone = at === 0 ? "base" : amount > available ? "over" : "";
    const percent = at > 0 && available > 0n && `${Math.floor(share(amount, available))}%`;
    return html`
      <tr>
        <th scope="row">${name}</th>
        <td class="wide">${bar(amount, longest, tone)}</td>
        <td class="figure">${dollars(amount)}</td>
        <td class="figure">${percent}</td>
      </tr>
    `;
  });
  return html`
    <table class="stages">
      <tbody>
        ${rows}
      </tbody>
    </table>
  `;
}

const MOST_MONTHS = 36;

function short(cents: Cents): string {
  const style = { notation: "compact", maximumSignificantDigits: 3 } as const;
  return `$${(cents / 100n).toLocaleString("en-US", style)}`;
}

/** Columns by month, or by fiscal year where there are too many months. */
export function spendingChart(months: readonly { month: string; amount: Cents }[]): Fragment {
  const [first, last] = [months[0]?.month, months.at(-1)?.month];
  if (!first || !last) return html`<p class="empty">Nothing has been disbursed.</p>`;
  const yearly = shiftMonth(first, MOST_MONTHS) <= last;
  const period = (month: string) => (yearly ? `FY${shiftMonth(month, 3).slice(0, 4)}` : month);
  const totals = new Map<string, Cents>();
  for (let month = first; month <= last; month = shiftMonth(month, 1))
    totals.set(period(month), 0n);
  for (const { month, amount } of months)
    totals.set(period(month), (totals.get(period(month)) ?? 0n) + amount);

  const tallest = [...totals.values()].reduce(
    (most, amount) => greater(most, magnitude(amount)),
    0n,
  );
  const step = 540 / Math.max(totals.size, 6);
  const labelEvery = Math.ceil(totals.size / 7);
  const columns = [...totals].map(([name, amount], at) => {
    const height = share(magnitude(amount), tallest) * 1.2;
    const x = 55 + at * step;
    const label = html`<text x="${x + step * 0.4}" y="146" text-anchor="middle">${name}</text>`;
    return html`
      <rect
        class="${amount < 0n && "over"}"
        x="${x}"
        y="${130 - height}"
        width="${step * 0.8}"
        height="${height}"
      >
        <title>${name}: ${dollars(amount)}</title>
      </rect>
      ${at % labelEvery === 0 && label}
    `;
  });
  const lines = [tallest, tallest / 2n, 0n].map(
    (amount, at) => html`
      <line x1="52" x2="598" y1="${10 + at * 60}" y2="${10 + at * 60}" />
      <text x="48" y="${14 + at * 60}" text-anchor="end">${short(amount)}</text>
    `,
  );
  const span = `${yearly ? "fiscal year" : "month"}, ${period(first)} to ${period(last)}`;
  const summary = `Disbursements by ${span}; the largest is ${dollars(tallest)}`;
  return html`
    <svg class="columns" viewBox="0 0 600 152" role="img" aria-label="${summary}">
      ${lines}${columns}
    </svg>
  `;
}
