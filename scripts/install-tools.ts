// Installs what a test suite needs beyond `npm run setup`, which stays quick without it.
import { spawnSync } from 'node:child_process';
import { root } from './build/bundle.ts';
import { findFirefox } from './find-firefox.ts';
import { hasMesa } from './find-mesa.ts';

const [suite] = process.argv.slice(2);
const MESA =
  'apt-get update && apt-get install -y --no-install-recommends libegl1 libgles2 libgl1-mesa-dri xvfb openssl';
const FIREFOX = `${MESA} firefox-esr xauth libgl1 libpci3`;

function succeeds(command: string, stdio: 'inherit' | 'ignore' = 'inherit'): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, { cwd: root, shell: true, stdio, env }).status === 0;
}

if (suite === 'mesa') {
  const hasAll = (): boolean => hasMesa() && succeeds('command -v Xvfb && command -v openssl', 'ignore');
  if (hasAll() || (process.getuid?.() === 0 && succeeds(MESA) && hasAll())) process.exit(0);
  console.error(
    `The tests on a second driver and in a window need Linux with Mesa and Xvfb. On Debian, run: sudo sh -c '${MESA}'`,
  );
  // Elsewhere than in CI, those tests are skipped.
  process.exit(process.env.CI ? 2 : 0);
}
if (suite === 'firefox' && process.platform !== 'linux' && !findFirefox()) {
  console.error('These tests need Firefox. Install it, or name it with GLTAPE_FIREFOX.');
  process.exit(2);
}
if (
  suite === 'firefox' &&
  process.platform === 'linux' &&
  !(findFirefox() && succeeds('command -v xvfb-run', 'ignore'))
) {
  if (process.getuid?.() !== 0 || !succeeds(FIREFOX)) {
    console.error(`These tests need Firefox and Xvfb. On Debian, run: sudo sh -c '${FIREFOX}'`);
    process.exit(2);
  }
}
// The oldest Playwright has a folder of its own, or the tests beside it would import it.
for (const folder of suite === 'packages' ? [suite, 'packages/oldest-playwright'] : [suite])
  if (!succeeds(`npm install --prefix test/${folder} --no-package-lock --no-audit --no-fund`)) process.exit(2);
