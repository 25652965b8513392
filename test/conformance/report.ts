/** What became of a page. Those from `changed` on count against gltape. */
export const STATUSES = {
  exact: 'replay exactly',
  unchecked: 'give nothing to compare: no picture, readback or getError',
  failsNatively: 'fail or time out without the recorder, and the same with it',
  changed: 'give other results while recording',
  differs: 'replay with other pixels or errors',
  broke: 'crashed or timed out while recording or replaying',
};

export const isFault = ({ status }) => ['changed', 'differs', 'broke'].includes(status);

const faultLines = (results): string[] =>
  results.filter(isFault).map(({ path, status, details }) => `${status}: ${path}\n    ${details.join('\n    ')}`);

export function shaderSummaryLines(results): string[] {
  const same = results.filter(({ status }) => status === 'exact');
  const shaders = results.reduce((sum, result) => sum + (result.shaders ?? 0), 0);
  return [
    ...faultLines(results),
    `${results.length} pages, of which ${same.length} give the same results and ${results.filter(isFault).length} do not.`,
    `${shaders} shaders that compile were printed back, and still compile.`,
  ];
}

export function summaryLines(results): string[] {
  const passing = results.filter(({ passesNatively }) => passesNatively);
  const good = passing.filter((result) => !isFault(result)).length;
  return [
    ...faultLines(results),
    `${results.length} pages, of which ${passing.length} pass without the recorder.`,
    ...Object.entries(STATUSES).map(
      ([name, words]) => `${String(results.filter(({ status }) => status === name).length).padStart(6)} ${words}`,
    ),
    `Of those that pass without it, ${good} (${((100 * good) / (passing.length || 1)).toFixed(2)}%) are unchanged and replay with no difference.`,
  ];
}
