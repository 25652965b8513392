// Takes a bare clone to a finished build. Plain JavaScript, since no package is installed when it starts.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 2);
}

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  console.error(`gltape needs Node.js ${readJson('package.json').engines.node}, and this is ${process.version}.`);
  process.exit(2);
}

function packagesAreCurrent() {
  const locked = Object.entries(readJson('package-lock.json').packages).filter(
    ([path, entry]) => path && !entry.optional,
  );
  try {
    return locked.every(([path, { version }]) => readJson(`${path}/package.json`).version === version);
  } catch {
    return false;
  }
}

checkNode();
if (!packagesAreCurrent()) {
  console.error('Installing the packages.');
  run('npm ci --include=dev --no-audit --no-fund');
}
run('npx tsx scripts/install-browser.ts');
console.error('Building.');
run('npm run --silent build');
