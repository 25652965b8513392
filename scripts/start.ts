import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { hasDisplay } from '../node/browser/flags.ts';
import { reasonOf } from '../node/command-error.ts';
import { showDemo } from './start/show-demo.ts';

const root = fileURLToPath(new URL('..', import.meta.url));
const CAPTURE = 'out/demo.gltape';
const PICTURE = 'out/demo.png';

function gltape(...words: string[]): void {
  console.log(`\n$ node dist/cli.js ${words.join(' ')}`);
  const { status } = spawnSync(process.execPath, ['dist/cli.js', ...words], { cwd: root, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 2);
}

function recordAndReplayDemo(why: string): void {
  console.log(`${why} Recording and replaying the demo page without a window.`);
  gltape('record', 'examples/demo/index.html', '-o', CAPTURE);
  gltape('replay', CAPTURE, '--png', PICTURE);
  console.log(`\nThe capture is ${CAPTURE}, and the replay's picture is ${PICTURE}.`);
  console.log(`To step through it in a browser: node dist/cli.js open ${CAPTURE}`);
  console.log('More pages to record are in examples/broken, each with a fault to find, and in examples/vertices.');
}

if (hasDisplay()) await showDemo(root).catch((error) => recordAndReplayDemo(`${reasonOf(error)}\nNo window opened.`));
else recordAndReplayDemo('There is no display.');
