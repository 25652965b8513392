// Plain JavaScript, since no package is installed when this starts.
import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const readJson = (path) => JSON.parse(readFileSync(root + path, 'utf8'));

/** Shows the command's own output only if it fails. Nothing goes to standard output, since scripts read that of `npm pack`. */
export function run(doing, command) {
  const folder = mkdtempSync(join(tmpdir(), 'gltape-setup-'));
  const log = openSync(join(folder, 'log'), 'w');
  console.error(`${doing}…`);
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', log, log] });
  closeSync(log);
  if (status !== 0)
    console.error(`${readFileSync(join(folder, 'log'), 'utf8').trimEnd()}\n\n${doing} failed: ${command}`);
  rmSync(folder, { recursive: true });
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

export function installPackages() {
  checkNode();
  if (packagesAreCurrent()) return;
  // An npm that runs this script hands its own flags down, such as those of `npm pack --dry-run`.
  run('Installing the packages', 'npm ci --include=dev --no-audit --no-fund --no-dry-run --no-global --prefix .');
}

export function build() {
  run('Building', 'npm run --silent --no-global --prefix . build');
}
