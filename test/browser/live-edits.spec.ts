import { expect } from '@playwright/test';
import { CONTROL_KEY } from '../../control/recorder-control.ts';
import { openApp } from '../support/apps.ts';
import { notesOf } from '../support/flight.ts';
import { expectExact, replay, test } from '../support/recorder-page.ts';

const EDITED = /edited in the running page/;
const EDITING = `globalThis.edit = (from, to) =>
  gltape[Symbol.for('${CONTROL_KEY}')].editShaders({ id: crypto.randomUUID(), edit: from && { from, to } });`;

test("an edit keeps the page's values, locations and bindings, and is taken back", async ({ hooked, replayer }) => {
  await hooked.addScriptTag({ content: EDITING });
  await hooked.evaluate(() => {
    const gl = kit.context({ width: 4, height: 1 });
    const program = kit.program(
      gl,
      '3 in float shade; in vec2 p; out float s; void main() { s = shade; gl_Position = vec4(p, 0, 1); }',
      `3 in float s; uniform First { float a; }; uniform Second { float b; }; uniform float reds[2], blue; out vec4 c;
      void main() { c = vec4(reds[1], b + 0. * gl_FragCoord.x, blue + a, 1) * vec4(s, 1, 1, 1); }`,
    );
    const shaders = gl.getAttachedShaders(program);
    const source = shaders.map((shader) => gl.getShaderSource(shader)).find((text) => text.includes('reds'));
    kit.buffer(gl, new Float32Array([-1, -1, 3, -1, -1, 3]));
    gl.vertexAttribPointer(gl.getAttribLocation(program, 'p'), 2, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(gl.getAttribLocation(program, 'p'));
    gl.vertexAttrib1f(gl.getAttribLocation(program, 'shade'), 1);
    for (const [n, value] of [0, 10, 20, 30].entries())
      gl.bindBufferBase(
        gl.UNIFORM_BUFFER,
        n,
        kit.buffer(gl, new Float32Array([value / 255, 0, 0, 0]), gl.UNIFORM_BUFFER),
      );
    const [first, second] = ['First', 'Second'].map((name) => gl.getUniformBlockIndex(program, name));
    const [red, blue] = ['reds[1]', 'blue'].map((name) => gl.getUniformLocation(program, name));
    // As a page does that keeps the functions too.
    const set = gl.uniform1f.bind(gl);
    gl.uniformBlockBinding(program, second, 1);
    set(red, 100 / 255);
    set(blue, 50 / 255);
    const color = () => {
      kit.draw(gl);
      return [...kit.pixels(gl).slice(0, 3), gl.getError()];
    };
    Object.assign(globalThis, { gl, program, shaders, source, first, second, red, blue, set, color });
  });
  const run = (script) => hooked.evaluate(script);
  expect(await run('color()')).toEqual([100, 10, 50, 0]);

  for (const [change, failure] of [
    ["'blue + a', 'blue +'", /does not compile: ERROR/],
    ["'in float s;', 'in vec2 s2;\\n#define s s2.x\\n'", /does not link/],
    [
      "/blue;|blue \\+ a/g, (it) => (it === 'blue;' ? 'other; uniform int blue;' : 'float(blue)')",
      /changes the type of the uniform blue/,
    ],
    ["'float b;', 'vec4 more; float b;'", /makes the block Second larger/],
  ]) {
    expect(await run(`edit(source, source.replace(${change}))`)).toMatchObject({
      programs: 0,
      edited: 0,
      failure: expect.stringMatching(failure),
    });
  }
  expect(await run('color()')).toEqual([100, 10, 50, 0]);

  // The edit drops a uniform and the first block, in the middle of a recording.
  await run(
    "gltape.start(); color(); globalThis.edited = source.replace('blue + a', '1').replace('uniform First { float a; };', '')",
  );
  expect(await run('edit(source, edited)')).toMatchObject({ programs: 1, edited: 1 });
  expect(await run('color()')).toEqual([100, 10, 255, 0]);
  await run(
    'set(red, 7 / 255); set(blue, 60 / 255); gl.uniformBlockBinding(program, second, 2); gl.uniformBlockBinding(program, first, 3)',
  );
  expect(await run('color()')).toEqual([7, 20, 255, 0]);
  expect(
    await run("[gl.getUniform(program, red) * 255, gl.getUniformBlockIndex(program, 'Second') === second]"),
  ).toEqual([expect.closeTo(7), true]);
  await expectExact(replayer, { file: await run('gltape.stop()') }, { notes: [EDITED] });
  await expectExact(replayer, { file: await run('gltape.start(), color(), gltape.stop()') }, { notes: [EDITED] });

  expect(await run("edit(edited, edited.replace('reds[1]', '.2'))")).toMatchObject({ programs: 1, edited: 1 });
  expect(await run('color()')).toEqual([51, 20, 255, 0]);
  expect(await run('edit()')).toMatchObject({ programs: 1, edited: 0 });
  expect(await run('color()')).toEqual([7, 20, 90, 0]);
  expect(await run('gl.getAttachedShaders(program).every((shader) => shaders.includes(shader))')).toBe(true);
  await expectExact(replayer, { file: await run('gltape.start(), color(), gltape.stop()') });
});

const APPS = [
  [
    'three.html?',
    'vec4 diffuseColor = vec4( diffuse, opacity );',
    'vec4 diffuseColor = vec4( diffuse * vec3(1, 0, 0), opacity );',
  ],
  ['babylon.html?', 'vec3 diffuseColor=vDiffuseColor.rgb;', 'vec3 diffuseColor=vDiffuseColor.rgb*vec3(1,0,0);'],
];

for (const [app, line, changed] of APPS) {
  test(`${app} draws an edit as its replay does, and then as before`, async ({ page, origin, replayer }) => {
    await page.addInitScript(() => {
      const { shaderSource } = WebGL2RenderingContext.prototype;
      globalThis.sources = new Set();
      WebGL2RenderingContext.prototype.shaderSource = function (shader, source) {
        sources.add(source);
        shaderSource.call(this, shader, source);
      };
    });
    const complaints = await openApp(page, origin, app);
    await page.addScriptTag({ content: EDITING });
    const run = await page.evaluate(
      async ([line, changed]) => {
        const shown = async () => {
          await new Promise((resolve) => setTimeout(resolve));
          const [file, { bottomUp }] = await Promise.all([gltape.capture(), drawFrames(1)]);
          return { file, bottomUp };
        };
        await drawFrames(3);
        const before = await shown();
        const edits = [...sources]
          .filter((source) => source.includes(line))
          .map((from) => ({ kind: 'shader', from, to: from.replace(line, changed) }));
        const reports = edits.map(({ from, to }) => edit(from, to));
        const during = await shown();
        edit();
        return { before, during, after: await shown(), edits, reports };
      },
      [line, changed],
    );
    expect(run.reports.flatMap(({ failure }) => failure ?? [])).toEqual([]);
    expect([run.during.bottomUp === run.before.bottomUp, run.after.bottomUp === run.before.bottomUp]).toEqual([
      false,
      true,
    ]);
    expect([run.during, run.after].map(({ file }) => notesOf(file).some((note) => EDITED.test(note)))).toEqual([
      true,
      false,
    ]);
    const { verdict, errors, pixels } = await replay(replayer, run.during.file);
    expect([verdict, errors, complaints]).toEqual(['exact', [], []]);
    const inReplay = await replayer.evaluate(
      async ([file, edits]) => {
        const service = createReplayService();
        await service.open(file);
        return (
          await service
            .imageAt({ context: 0, object: 0 }, openCapture(file).callCount - 1, { edits })
            .finally(service.close)
        ).values;
      },
      [run.before.file, run.edits],
    );
    expect(Buffer.from(inReplay).equals(pixels)).toBe(true);
  });
}
