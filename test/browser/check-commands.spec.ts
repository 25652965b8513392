import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { commandJson, runCommand } from '../support/command.ts';
import { recordMarked } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';

test('check and explain print the call and its cause, and check sets the exit code', async ({ hooked }, info) => {
  const { file, at } = await recordMarked(
    hooked,
    `import('/test/fixtures/mistakes/stage.js').then(({ createStage }) => {
      const s = createStage();
      const { gl } = s;
      gltape.label(s.indices, 'evil\\x1b[2J');
      s.draw(12);
      mark('error');
      s.draw(4);
      gl.enable(gl.CULL_FACE);
      gl.frontFace(gl.CW);
      mark('frontFace');
      s.draw();
      mark('culled');
    })`,
  );
  const path = info.outputPath('mistakes.gltape');
  await writeFile(path, file);
  const check = (...words) => runCommand(['check', path, '--software', ...words]);

  const text = await check();
  expect(text).toMatchObject({ code: 1, stderr: '' });
  expect(text.stdout).toMatch(
    new RegExp(`^error indices-out-of-range\n.*\n +call +${at.error} +drawElements\\(TRIANGLES, 12`),
  );
  expect(text.stdout).toContain('1 error, 1 warning and 0 pieces of advice');
  expect(text.stdout).not.toContain('\x1b');

  const ignoring = await commandJson('check', path, '--software', '--ignore', 'GL-Error, Indices_Out_Of_Range,');
  expect(ignoring).toMatchObject({
    ignored: 1,
    findings: [{ rule: 'leftover-vertices', severity: 'warning', call: at.error + 1, cause: at.error + 1 }],
  });
  const strict = await check('--ignore', 'indices-out-of-range', '--ignore', 'misaligned', '--fail-on', 'Warnings');
  expect(strict).toMatchObject({ code: 1, stdout: expect.stringContaining('1 ignored') });

  const explained = await runCommand(['explain', path, '--software']);
  expect(explained.code).toBe(0);
  expect(explained.stdout).toMatch(
    new RegExp(`^culled\n.*\n +call +${at.culled} .*\n +cause +${at.frontFace} +frontFace\\(CW\\)`),
  );
  expect(await commandJson('explain', path, '--software', '--call', String(at.error))).toMatchObject({
    verdict: 'refused',
    message: expect.stringContaining('not in bytes'),
  });
});
