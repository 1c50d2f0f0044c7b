import { css, html, nothing } from "lit";
import { describePosterior } from "../../engine/fit/abc/describe.ts";
import { counted } from "../../engine/wording.ts";
import { estimateText, intervalText } from "../../views/fit/estimates.ts";
import { type Fit, startsText } from "../../views/fit/fit.ts";
import { formatNumber } from "../../views/plot/numbers.ts";

export const estimateTableStyles = css`
  .estimates { max-height: 340px; margin: 0 calc(-1 * var(--space-2)); overflow: auto; }
  .estimates table { width: 100%; }
  .estimates thead th { position: sticky; top: 0; background: var(--surface); white-space: nowrap; }
  .estimates tbody th { color: inherit; font-size: inherit; }
  .estimates :is(td, th):not(:last-child) { width: 1%; padding-right: var(--space-5); white-space: nowrap; }
  .estimates td button { min-height: 0; padding: 0; border: 0; background: none; font-weight: inherit; text-align: left; white-space: normal; }
  .estimates td button:hover { text-decoration: underline; }
  .estimates .doubtful, .estimates .doubtful button:hover { color: var(--warning); }
  .estimates .idle { color: var(--muted); }
  /* Quick fits would make it flicker. */
  .estimates.provisional tbody { animation: dim 0s 0.25s forwards; }
  @keyframes dim { to { opacity: 0.65; font-style: italic; } }
  @container cell (width < 560px) {
    .estimates :is(td, th):not(:last-child) { padding-right: var(--space-2); }
  }
`;

/** A click on an interval shows the profile behind it. */
export function estimateTable({ problem, outcome }: Fit, isProvisional: boolean, showProfile: (name: string) => void) {
  const { values, intervals = [], profiles = [], stage, hasChance } = outcome;
  if (problem.parameters.length === 0) return nothing;
  const hasIntervals = stage === "searching" || stage === "profiling" || intervals.some(Boolean);
  const rows = problem.parameters.map((parameter, p) => {
    const interval = intervals[p];
    const text = interval ? intervalText(parameter, values[p], interval) : hasIntervals ? "–" : "";
    // A value that the data do not determine is one of many that fit as well.
    const isIdle = interval?.verdict === "not determined";
    return html`<tr>
      <th scope="row">${parameter.name}</th>
      <td class=${isIdle ? "idle" : ""}>${estimateText(values[p], interval)}</td>
      <td class=${interval && interval.verdict !== "determined" ? "doubtful" : ""}>
        ${profiles[p] ? html`<button title="Show the profile of ${parameter.name}" @click=${() => showProfile(parameter.name)}>${text}</button>` : text}
      </td>
    </tr>`;
  });
  const heading =
    { present: "Present value", searching: "So far" }[stage as string] ?? (hasChance ? "Median" : "Estimate");
  return html`<div class="estimates ${isProvisional ? "provisional" : ""}" tabindex=${rows.length > 12 ? 0 : nothing}>
    <table aria-label="Estimates">
      <thead><tr><th>Name</th><th>${heading}</th><th>${hasIntervals ? `95 % ${hasChance ? "credible " : ""}interval` : ""}</th></tr></thead>
      <tbody>${rows}</tbody>
    </table>
  </div>`;
}

/** How good the fit is, and how it was found. */
export function summaryOf({ problem, outcome: { figures, starts, posterior, seed } }: Fit): string[] {
  const numbers = figures && { "log-likelihood": figures.llh, "χ²": figures.chi2, AIC: figures.aic };
  const facts = [
    counted(problem.measurements.length, "measurement"),
    ...Object.entries(numbers ?? {}).map(([name, value]) => `${name} ${formatNumber(Number(value.toFixed(2)), 9)}`),
    ...(seed !== undefined && (starts || posterior) ? [`seed ${seed}`] : []),
  ];
  const failure = starts?.failure ? ` The first failure: ${starts.failure}` : "";
  return [
    facts.map((fact) => fact.replaceAll(" ", "\u00a0")).join(" · "),
    ...(starts ? [startsText(starts) + failure] : []),
    ...(posterior ? [describePosterior(posterior)] : []),
  ];
}
