// Installs what a slow test suite needs beyond `npm run setup`, which stays quick without it.
import { spawnSync } from 'node:child_process';
import { root } from './build/bundle.ts';
import { findFirefox } from './find-firefox.ts';

const [suite] = process.argv.slice(2);
const FROM_DEBIAN =
  'apt-get update && apt-get install -y --no-install-recommends firefox-esr xvfb xauth libegl1 libgl1 libgl1-mesa-dri libpci3';

function succeeds(command: string, stdio: 'inherit' | 'ignore' = 'inherit'): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, { cwd: root, shell: true, stdio, env }).status === 0;
}

if (suite === 'firefox' && !(findFirefox() && succeeds('command -v xvfb-run', 'ignore'))) {
  if (process.getuid?.() !== 0 || !succeeds(FROM_DEBIAN)) {
    console.error(`These tests need Linux with Firefox and Xvfb. On Debian, run: sudo sh -c '${FROM_DEBIAN}'`);
    process.exit(2);
  }
}
if (!succeeds(`npm install --prefix test/${suite} --no-package-lock --no-audit --no-fund`)) process.exit(2);
