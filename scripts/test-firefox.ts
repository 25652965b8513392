// Firefox has WebGL only in a window, which on Linux gets a display of its own.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { root } from './build/bundle.ts';

const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
const display = process.platform === 'linux' ? ['xvfb-run', '-a', '-s', '-screen 0 1400x1000x24'] : [];
const [program, ...words] = [...display, process.execPath, playwright, 'test', '-c', 'test/firefox'];
process.exit(spawnSync(program, [...words, ...process.argv.slice(2)], { cwd: root, stdio: 'inherit' }).status ?? 2);
