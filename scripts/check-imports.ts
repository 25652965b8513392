import { existsSync } from 'node:fs';
import { cruise, format, type ICruiseResult } from 'dependency-cruiser';
import { folderCycles } from './imports/folder-cycles.ts';
import { FORBIDDEN, MAY_IMPORT } from './imports/rules.ts';

const { output } = await cruise([...Object.keys(MAY_IMPORT).filter(existsSync), 'scripts', 'test'], {
  validate: true,
  ruleSet: { forbidden: FORBIDDEN },
  doNotFollow: { path: ['node_modules', '^dist/'] },
  tsPreCompilationDeps: true,
  enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
});
const result = output as ICruiseResult;
const report = await format(result, { outputType: 'err' });
console.log(String(report.output).trim());

const cycles = folderCycles(
  result.modules.flatMap(({ source, dependencies }) =>
    dependencies
      .filter(({ dependencyTypes, resolved }) => dependencyTypes.includes('local') && resolved !== 'package.json')
      .map(({ resolved }) => ({ from: source, to: resolved })),
  ),
);
for (const cycle of cycles) {
  console.log(`These folders import each other:\n${cycle.map(({ from, to }) => `  ${from} → ${to}`).join('\n')}`);
}
process.exitCode = report.exitCode > 0 || cycles.length > 0 ? 1 : 0;
