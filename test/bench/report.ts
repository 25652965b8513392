import type { Row } from './harness/harness.ts';

const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString('en-US') : value.toPrecision(3);

export const HEADING = '| Measure | Workload | gltape | Beside | Ratio | Target |\n|---|---|---|---|---|---|';

/** A row of a Markdown table. With nothing to compare, a target is in the row's own unit. */
export function formatRow({ measure, workload, unit, value, against, atMost, atLeast }: Row): string {
  const ratio = against && (atLeast === undefined ? value / against.value : against.value / value);
  const judged = ratio ?? value;
  const isMet = judged <= (atMost ?? Infinity) && judged >= (atLeast ?? 0);
  const bound = atMost !== undefined ? `≤ ${atMost}` : atLeast ? `≥ ${atLeast}` : '';
  return `| ${[
    measure,
    workload,
    `${figure(value)} ${unit}`,
    against ? `${against.name}: ${figure(against.value)} ${unit}` : '',
    ratio === undefined ? '' : `${figure(ratio)} ×${atLeast === undefined ? '' : ' less'}`,
    bound && `${bound} ${against ? '×' : unit}${isMet ? '' : ', **missed**'}`,
  ].join(' | ')} |`;
}
