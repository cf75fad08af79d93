/** The look of `renderHtmlFragment`. Every rule is scoped, so a page that embeds it keeps its own. */
export const REPORT_STYLES = `
.report { color: #1b1b1b; font: 0.875rem/1.4 "Public Sans", system-ui, Helvetica, Arial, sans-serif; }
.report header { border-bottom: 3px solid #1a4480; padding-bottom: 0.75em; }
.report h1 { color: #162e51; font-size: 1.7em; line-height: 1.2; margin: 0 0 0.3em; }
.report h2 { color: #162e51; font-size: 1.2em; margin: 0 0 0.5em; break-after: avoid; }
.report header p { color: #565c65; margin: 0.15em 0; }
.report h1, .report h2, .report p { overflow-wrap: anywhere; }
.report section { margin-top: 1.75em; overflow-x: auto; }
.report table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
.report th, .report td { border: 0; padding: 0.3em 0.5em; text-align: left; vertical-align: top; }
.report thead { display: table-header-group; }
.report thead th { background: #e7edf5; border-bottom: 1px solid #1a4480; vertical-align: bottom; }
.report tr { border-top: 1px solid #dfe1e2; break-inside: avoid; }
.report td.text { min-width: 8em; overflow-wrap: anywhere; white-space: pre-wrap; padding-left: 2em; text-indent: -2em; }
.report td.code, .report td.date, .report td.figure { white-space: nowrap; }
.report .figure { text-align: right; }
.report .heading { break-after: avoid; }
.report .heading th { color: #1a4480; padding-top: 0.9em; overflow-wrap: anywhere; }
.report .total { background: #f5f6f7; border-top: 1px solid #565c65; font-weight: bold; break-before: avoid; }
.report .beneath { border-top: 0; break-before: avoid; }
.report .beneath td { color: #3d4551; padding: 0 0.5em 0.3em 2em; }
.report .beneath div { overflow-wrap: anywhere; white-space: pre-wrap; }
.report .sign-off { margin-top: 2em; break-inside: avoid; }
.report .sign-off p { display: grid; grid-template-columns: 3fr 3fr 1fr; gap: 1.5em; align-items: end; margin: 1.75em 0 0; }
.report .sign-off span { border-bottom: 1px solid #565c65; min-width: 3em; }
.report samp { font: 0.95em ui-monospace, Menlo, Consolas, monospace; }
@media print {
  .report { font-size: 7.5pt; }
  .report section { overflow: visible; }
}
`;

export const PAGE_STYLES = `
@page { size: letter landscape; margin: 0.5in; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 7.5pt sans-serif; } }
body { background: #fff; margin: 0 auto; max-width: 85rem; padding: 2rem; }
@media print { body { max-width: none; padding: 0; } }
`;
