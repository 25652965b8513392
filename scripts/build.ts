import { rm } from 'node:fs/promises';
import { buildCli } from './build/cli.ts';
import { buildDeclarations } from './build/declarations.ts';
import { buildExtension } from './build/extension.ts';
import { buildLicences } from './build/licences.ts';
import { buildRecorder } from './build/recorder.ts';
import { buildViewer } from './build/viewer.ts';

const targets: Record<string, () => Promise<void>> = {
  recorder: buildRecorder,
  extension: buildExtension,
  viewer: buildViewer,
  cli: buildCli,
  declarations: buildDeclarations,
  licences: buildLicences,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in targets));
if (unknown) {
  console.error(`There is no build target "${unknown}". The targets are ${Object.keys(targets).join(', ')}.`);
  process.exit(2);
}
if (asked.length === 0) await rm(new URL('../dist', import.meta.url), { recursive: true, force: true });
for (const [name, build] of Object.entries(targets)) {
  if (asked.length === 0 || asked.includes(name)) await build();
}
