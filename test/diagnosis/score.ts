// `npm run score -- reports` diagnoses each page of a folder of test/fixtures, and its fixed twin. docs/diagnose.md has the method.

import { fixText } from '../../analysis/diagnosis/diagnose.ts';
import { captureBothWays, diagnoserFor, likelyAmong, namesCause, reportsIn } from '../support/diagnosis.ts';
import { withPagesOn } from '../support/recorder-page.ts';
import { startServer } from '../support/server.ts';

const [folder = 'reports', filter = ''] = process.argv.slice(2);
const reports = reportsIn(folder).filter(({ page }) => new RegExp(filter).test(page));
const server = await startServer({ '/hooked.html': '', '/plain.html': '' });
const totals = { 'named with no help': 0, 'named with the pixel': 0, 'twins with a likely suspect': 0 };
const listed = (suspects) =>
  suspects
    .slice(0, 3)
    .map(({ kind, likely }) => (likely ? kind : `${kind}?`))
    .join(' ') || '-';

await withPagesOn('swiftshader', server.origin, async ({ plain, replayer }) => {
  const diagnoserOf = async (path) =>
    diagnoserFor(replayer, (await captureBothWays(plain.context().browser(), server.origin + path)).fromLoad);
  for (const report of reports) {
    const ofBroken = await diagnoserOf(report.path);
    const [unaided, pointed] = [await ofBroken(), await ofBroken({ pixel: report.at })];
    const ofTwin = await (await diagnoserOf(`${report.path}?fixed`))();
    const alarms = likelyAmong(ofTwin);
    const results = [namesCause(unaided, report), namesCause(pointed, report), alarms.length > 0];
    for (const [n, name] of Object.keys(totals).entries()) totals[name] += Number(results[n]);
    console.log(
      `${results[1] ? 'hit ' : 'miss'} ${report.page} [${report.kinds}]: ${listed(unaided)} | ${listed(pointed)} | twin: ${listed(ofTwin)}`,
    );
    if (filter) for (const { message, fix } of pointed) console.log(`  ${message} ${fix ? fixText(fix) : ''}`);
    for (const alarm of alarms) console.log(`  false alarm: ${alarm}`);
  }
});
await server.close();
for (const [name, count] of Object.entries(totals)) console.log(`${count} of ${reports.length} ${name}`);
