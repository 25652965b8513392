import { expect } from '@playwright/test';
import { sourceOf } from '../../analysis/shaders/sources.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { drawsOf, inspectDraws } from '../support/inspect.ts';
import { callsOf, expectExact, test } from '../support/recorder-page.ts';
import { captureFromLoad, captureMidRun, openScene, SCENES } from '../support/scenes.ts';

/** The only things that a snapshot of these scenes may lack. Each frame clears them before it draws. */
const BEYOND_GL = /^The renderbuffer is multisampled|^The (depth|stencil) .* WebGL 1 can't read it/;

/**
 * Runs in the page, and has the browser's compiler say which outputs survive the preprocessor: each declaration is
 * followed by the use of a name that does not exist.
 */
function outputsByCompiler({ api, sources }) {
  const gl = kit.context({ api, attached: false });
  const declaration = /\b(?:out|varying)[ \t]+(?:\w+[ \t]+){1,2}(\w+(?:\[[\w ]*\])?(?:[ \t]*,[ \t]*\w+)*)[ \t]*;/g;
  const use = (name) => `float probe_${name} = missing_${name};`;
  const outputs = sources.map((source) => {
    const shader = gl.createShader(gl.VERTEX_SHADER);
    const probed = source.replace(
      declaration,
      (whole, names) =>
        whole +
        names
          .replace(/\[.*?\]/g, '')
          .match(/\w+/g)
          .map(use)
          .join(''),
    );
    gl.shaderSource(shader, probed);
    gl.compileShader(shader);
    return Array.from(gl.getShaderInfoLog(shader).matchAll(/'missing_(\w+)' : undeclared/g), ([, name]) => name);
  });
  gl.getExtension('WEBGL_lose_context').loseContext();
  return outputs;
}

async function expectInspectable(replayer, file) {
  const capture = openCapture(file);
  const cursor = new StateCursor(capture);
  const calls = drawsOf(file);
  const contextOf = (call) => capture.call(call).context;
  const sources = calls.map((call) =>
    sourceOf(cursor.seek(call).contexts[contextOf(call)].program.value.link, 'vertex'),
  );
  const distinct = [...new Set(sources)];
  const { api } = capture.manifest.contexts[contextOf(calls[0])];
  const declared = await replayer.evaluate(outputsByCompiler, { api, sources: distinct });

  const { draws, undisturbed } = await inspectDraws(replayer, file);
  for (const [n, { problems, outputs, rows, clipPositions }] of draws.entries()) {
    const names = new Set(outputs.map(({ name }) => name.match(/\w+/)[0]));
    names.delete('gl_PointSize');
    const where = `the draw at call ${calls[n]}`;
    expect.soft(problems, where).toEqual([]);
    expect.soft([...names], where).toEqual(['gl_Position', ...declared[distinct.indexOf(sources[n])]]);
    expect.soft(clipPositions?.every(Number.isFinite), where).toBe(true);
    expect.soft(rows.flatMap((row) => row.outputs).includes(null), where).toBe(false);
  }
  expect(undisturbed).toBe(true);
}

for (const [scene, typicalCalls] of Object.entries(SCENES)) {
  for (const fromLoad of [true, false]) {
    const title = `${scene.replace('.html?', ' ').trim()} is exact ${fromLoad ? 'from load' : 'mid-run, and every draw inspects'}`;
    test(title, { tag: '@long' }, async ({ page, origin, replayer }) => {
      test.slow();
      const complaints = await openScene(page, `${origin}/test/fixtures/scenes/${scene}&width=160`, { fromLoad });
      const run = await (fromLoad ? captureFromLoad(page, 4) : captureMidRun(page, 5));
      await page.close();
      expect(complaints).toEqual([]);
      const called = new Set(callsOf(run.file).map(({ name }) => name));
      expect
        .soft(
          typicalCalls.filter((name) => !called.has(name)),
          'calls that never came',
        )
        .toEqual([]);
      const notes = fromLoad ? [] : openCapture(run.file).manifest.notes.map(() => BEYOND_GL);
      expect((await expectExact(replayer, run, { notes, context: run.context })).errors).toEqual([]);
      if (!fromLoad) await expectInspectable(replayer, run.file);
    });
  }
}
