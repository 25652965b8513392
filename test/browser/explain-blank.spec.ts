import { expect } from '@playwright/test';
import { openService, recordMarked } from '../support/experiments.ts';
import { test } from '../support/recorder-page.ts';

function blankDraws({ createStage, IDENTITY, VERTEX, FRAGMENT }) {
  const s = createStage();
  const { gl } = s;
  const draw = (name) => {
    s.draw();
    mark(name);
  };
  const set = (name, matrix) => {
    gl.uniformMatrix4fv(s.uniform(name), false, matrix);
    mark(name);
  };
  set('matrix', Array(16).fill(0));
  draw('zeros');
  s.use(VERTEX, FRAGMENT, null);
  draw('unset');

  s.use(`uniform mat4 lens, view, model; ${VERTEX.replace('matrix *', 'lens * view * model *')}`, FRAGMENT, null);
  set('lens', [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1.02, -1, 0, 0, -0.2, 0]);
  set('view', IDENTITY.with(14, 3));
  set('model', IDENTITY);
  draw('away');

  s.use();
  gl.disableVertexAttribArray(0);
  mark('disable');
  draw('disabled');
}

test('explain names what flattens a draw, or puts it behind the camera', async ({ hooked, replayer }) => {
  const { file, at } = await recordMarked(hooked, `import('/test/fixtures/mistakes/stage.js').then(${blankDraws})`);
  const service = await openService(replayer, file);
  for (const [draw, verdict, cause, words] of [
    [at.zeros, 'degenerate', at.matrix, '`matrix` is all zeros'],
    [at.unset, 'degenerate', undefined, '`matrix` was never set'],
    [at.away, 'off-screen', at.view, 'behind the camera'],
    [at.disabled, 'degenerate', at.disable, 'enableVertexAttribArray(0)'],
  ]) {
    const found = await service.explain(draw);
    expect.soft([found.verdict, found.cause, found.message]).toEqual([verdict, cause, expect.stringContaining(words)]);
  }
});
