import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { projectRoot } from '../support/server.ts';

function step(code) {
  const command = `node -e "console.log('chatter'); console.error('detail'); process.exit(${code})"`;
  const script = `import { run } from './scripts/setup/packages.js'; run('Trying', ${JSON.stringify(command)}); console.error('next');`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], { cwd: projectRoot, encoding: 'utf8' });
}

test('a step of the set-up prints one line, and its whole log only when it fails', () => {
  expect(step(0)).toMatchObject({ status: 0, stdout: '', stderr: 'Trying…\nnext\n' });
  expect(step(3)).toMatchObject({
    status: 3,
    stdout: '',
    stderr: expect.stringMatching(/^Trying…\nchatter\ndetail\n\nTrying failed: .*\n$/),
  });
});
