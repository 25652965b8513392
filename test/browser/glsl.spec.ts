import { expect } from '@playwright/test';
import { preprocess } from '../../core/glsl/preprocessor/preprocess.ts';
import { print } from '../../core/glsl/print.ts';
import { readShader } from '../../core/glsl/shader.ts';
import { builtInFunctionNames, builtInFunctions } from '../../core/glsl/tree/built-ins.ts';
import { openService, recordMarked, texelOf } from '../support/experiments.ts';
import { LANGUAGE_SAMPLES } from '../support/glsl/samples.ts';
import { bundleForPage, callsOf, replay, test } from '../support/recorder-page.ts';
import { captureFromLoad, expectSamePicture, openScene, SCENES } from '../support/scenes.ts';

let scripts: Promise<string[]>;

/** Replays a file with every shader as the front end understands it. */
async function replayReprinted(page, file, context = 0) {
  scripts ??= Promise.all(
    ['glsl/reprinting-entry', 'replay-entry'].map((name) => bundleForPage(`test/support/${name}.ts`)),
  );
  for (const content of await scripts) await page.addScriptTag({ content });
  const replayed = await replay(page, file, { rewind: false, context });
  const { count, faults } = await page.evaluate('reprinted');
  expect(faults).toEqual([]);
  expect(count).toBeGreaterThanOrEqual(callsOf(file).filter(({ name }) => name === 'compileShader').length);
  expect(replayed).toMatchObject({ verdict: 'exact', mismatches: [], obstacles: [] });
  return replayed;
}

const SCENES_IN_CI = ['three-effects.html?', 'babylon-effects.html?webgl1'];

for (const scene of Object.keys(SCENES)) {
  const tag = SCENES_IN_CI.includes(scene) ? [] : '@long';
  test(`the shaders of ${scene} are printed back, and draw the same`, { tag }, async ({ page, origin, plain }) => {
    await openScene(page, `${origin}/test/fixtures/scenes/${scene}&width=160`, { fromLoad: true });
    const run = await captureFromLoad(page, 2);
    await page.close();
    expectSamePicture(await replayReprinted(plain, run.file, run.context), run);
  });
}

function drawSample({ api, source }) {
  const gl = kit.context({ api, width: 2, height: 2 });
  gl.getExtension('OES_standard_derivatives');
  const program = kit.cover(gl, api === 'webgl' ? 'void main() {}' : '3 void main() {}');
  const fragment = gl
    .getAttachedShaders(program)
    .find((shader) => gl.getShaderParameter(shader, gl.SHADER_TYPE) === gl.FRAGMENT_SHADER);
  gl.shaderSource(fragment, source);
  gl.compileShader(fragment);
  gl.linkProgram(program);
  kit.draw(gl);
}

for (const sample of LANGUAGE_SAMPLES) {
  test(`the corners of the language are printed back, run in experiments and probed, on ${sample.api}`, async ({
    hooked,
    plain,
    replayer,
  }) => {
    const { file, last } = await recordMarked(hooked, drawSample, sample);
    expect([...(await replayReprinted(plain, file)).pixels.subarray(0, 4)]).toEqual([51, 102, 153, 255]);
    const service = await openService(replayer, file);
    expect(await service.staysExact()).toBe(true);
    expect((await service.overlay(last, 'depth')).legend[0].pixels).toBe(4);
    const lineOf = (text) => sample.source.split('\n').findIndex((line) => line.includes(text)) + 1;
    const [line, expression] =
      sample.api === 'webgl' ? [lineOf('black ='), 'SCALE(sum, sample)'] : [lineOf('do {'), 'n + 4'];
    expect(texelOf(await service.probe({ call: last, line, expression }), 0, 0)[0]).toBe(6);
  });
}

test('what WebGL 1 writes to several draw buffers is the same in an experiment', async ({ hooked, replayer }) => {
  const { file, at, ids } = await recordMarked(hooked, () => {
    const gl = kit.context({ api: 'webgl', width: 2, height: 2 });
    const extension = gl.getExtension('WEBGL_draw_buffers');
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    const points = [0, 1].map((n) => {
      const texture = kit.texture(gl);
      gltape.label(texture, `target${n}`);
      gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 2, 2, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
      gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0 + n, gl.TEXTURE_2D, texture, 0);
      return gl.COLOR_ATTACHMENT0 + n;
    });
    extension.drawBuffersWEBGL(points);
    const bodies = {
      spread: 'gl_FragColor = vec4(.2);',
      loop: 'for (int n = 0; n < 2; n++) gl_FragData[n] = vec4(n);',
    };
    for (const [name, body] of Object.entries(bodies)) {
      kit.cover(gl, `\n#extension GL_EXT_draw_buffers : require\nvoid main() { ${body} }`);
      kit.draw(gl);
      mark(name);
    }
  });
  const service = await openService(replayer, file);
  const red = async (name, n) => (await service.imageAt({ context: 0, object: ids[`target${n}`] }, at[name])).values[0];
  expect([await red('spread', 0), await red('spread', 1), await red('loop', 0), await red('loop', 1)]).toEqual([
    51, 51, 0, 255,
  ]);
});

test('a shader that compiles but is too deep to read gets no answer, or the reason', async ({ hooked, replayer }) => {
  const answersFor = async (depth) => {
    const { file, last } = await recordMarked(
      hooked,
      (depth) => {
        const gl = kit.context({ width: 2, height: 2 });
        const vertex = `3 layout(location = 0) in vec4 place; void main() {\n gl_Position = ${'('.repeat(depth)}place${')'.repeat(depth)}; }`;
        kit.program(gl, vertex, '3 out vec4 color; void main() { color = vec4(1); }');
        gl.drawArrays(gl.POINTS, 0, 1);
      },
      depth,
    );
    await hooked.reload();
    const service = await openService(replayer, file);
    const { outputs, problems, setup } = await service.inspectDraw({ call: last });
    return {
      rules: (await service.check()).map(({ rule }) => rule).filter((rule) => rule === 'point-size-unset'),
      outputs: outputs.length,
      notes: problems.map(({ message }) => message).filter((message) => message.includes('outputs')),
      locationFrom: setup.slots[0].input.locationFrom?.value,
      overlay: await service.overlay(last, 'highlight').then(
        () => 'shown',
        ({ message }) => message,
      ),
    };
  };
  expect(await answersFor(290)).toEqual({
    rules: ['point-size-unset'],
    outputs: 1,
    notes: [],
    locationFrom: 'layout',
    overlay: 'shown',
  });
  expect(await answersFor(310)).toEqual({
    rules: [],
    outputs: 0,
    notes: ["The vertex shader's outputs are missing: its line 4 can't be read (it nests more than 300 levels deep)."],
    locationFrom: undefined,
    overlay: expect.stringContaining("Line 4 of the shader can't be read: it nests more than 300 levels deep."),
  });
});

function compileLog([api, source, extensions = []]) {
  const gl = kit.context({ api, attached: false });
  for (const name of extensions) gl.getExtension(name);
  const shader = gl.createShader(gl.FRAGMENT_SHADER);
  gl.shaderSource(shader, source);
  gl.compileShader(shader);
  return gl.getShaderInfoLog(shader);
}

test('a log for a printed shader names the same lines', async ({ plain }) => {
  const source = `#define SET(a, b) \\\n a = b\nconst int c = 1; /*\n*/ void main() {\nSET(c,\n2\n);\n#line 90\nc++;\n}`;
  const [log, printedLog] = [
    await plain.evaluate(compileLog, ['webgl2', source]),
    await plain.evaluate(compileLog, ['webgl2', print(readShader(source))]),
  ];
  expect(log.match(/0:\d+/g)).toEqual(['0:7', '0:90']);
  expect(printedLog).toBe(log);
});

for (const [api, version] of [
  ['webgl', '100'],
  ['webgl2', '100'],
  ['webgl2', '300 es'],
]) {
  test(`each extension defines the macros that it does for the compiler, in ${version} on ${api}`, async ({
    plain,
  }) => {
    const extensions = await plain.evaluate((api) => kit.context({ api }).getSupportedExtensions(), api);
    const names = new Set([
      ...extensions.flatMap((name) => [
        `GL_${name}`,
        name.replace(/^[A-Z]+/, 'GL_EXT'),
        name.replace(/^[A-Z]+/, 'GL_ANGLE'),
      ]),
      'GL_OVR_multiview',
    ]);
    const source = `#version ${version}\n${[...names].map((name) => `#ifdef ${name}\n#error ${name}\n#endif\n`).join('')}void main() {}`;
    for (const enabled of [[], extensions]) {
      const defined = (await plain.evaluate(compileLog, [api, source, enabled])).match(/GL_\w+/g) ?? [];
      const { tokens } = preprocess(source.replaceAll('#error ', 'is_'), enabled);
      expect(tokens.flatMap(({ text }) => (text.startsWith('is_') ? text.slice(3) : []))).toEqual(defined);
    }
  });
}

for (const [api, version] of [
  ['webgl', 100],
  ['webgl2', 300],
] as const) {
  test(`the compiler has each built-in function of version ${version}, with the same result`, async ({ plain }) => {
    const extensions = version === 100 ? ['OES_standard_derivatives', 'EXT_shader_texture_lod'] : [];
    // These are for vertex shaders, or of extensions that need more than to be enabled.
    const all = builtInFunctionNames(version)
      .flatMap((name) => builtInFunctions(name, version))
      .filter(({ name }) => !/^(texture(2D|Cube)\w*Lod$|interpolateAt|pixelLocal)/.test(name));
    const functions = all.map(({ name, returns, parameters }, n) => {
      const given = parameters.map(({ type, direction }, at) =>
        type.kind === 'opaque' || direction === 'out' ? `p${at}` : `${type.name}(1)`,
      );
      return `highp ${returns.name} f${n}(${parameters.map(({ type }, at) => `highp ${type.name} p${at}`)}) { return ${name}(${given}); }`;
    });
    const source = [
      version === 300 ? '#version 300 es' : '',
      ...extensions.map((name) => `#extension GL_${name} : require`),
      ...functions,
      'void main() {}',
    ]
      .join('\n')
      .replace(/highp (?=b)/g, '');
    expect(all.length).toBeGreaterThan(150);
    expect((await plain.evaluate(compileLog, [api, source, extensions])).match(/ERROR.*/g)).toBeNull();
  });
}
