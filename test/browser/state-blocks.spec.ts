import { writeFile } from 'node:fs/promises';
import { expect } from '@playwright/test';
import { runCommand } from '../support/command.ts';
import { callsOf, test } from '../support/recorder-page.ts';

async function stateOf(file, call, ...flags) {
  const path = test.info().outputPath('blocks.gltape');
  await writeFile(path, file);
  const { stdout } = await runCommand(['state', path, '--call', `${call}`, ...flags], { GLTAPE_BROWSER: 'none' });
  return stdout;
}

test("state gives a uniform block's members without a browser", async ({ hooked }) => {
  const file = await hooked.evaluate(() => {
    const gl = kit.context();
    kit.cover(
      gl,
      `3 layout(std140) uniform Look { layout(row_major) mat2 turn; float weights[2]; ivec2 cell; bool on; };
      out vec4 c; void main() { c = vec4(turn * vec2(cell), weights[1], on); }`,
    );
    const words = new Float32Array(256 + 20);
    words.set([1, 2, 0, 0, 3, 4, 0, 0, 0.5, 0, 0, 0, Number.NaN], 256);
    new Int32Array(words.buffer).set([-7, 8, 1], 256 + 16);
    const buffer = kit.buffer(gl, words, gl.UNIFORM_BUFFER);
    gltape.start();
    gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, buffer, 1024, 80);
    gl.bufferSubData(gl.UNIFORM_BUFFER, 1024 + 32, new Float32Array([0.25]));
    gl.bindBufferRange(gl.UNIFORM_BUFFER, 0, buffer, 1024, 64);
    gl.copyBufferSubData(gl.UNIFORM_BUFFER, gl.UNIFORM_BUFFER, 0, 1024, 16);
    return gltape.stop();
  });
  const blockAt = async (call) => JSON.parse(await stateOf(file, call, '--json')).uniformBlocks[0];
  expect((await blockAt(1)).members).toEqual([
    { name: 'turn', type: 'FLOAT_MAT2', offset: 0, values: [1, 3, 2, 4] },
    { name: 'weights[0]', type: 'FLOAT', offset: 32, values: [0.25, 'NaN'] },
    { name: 'cell', type: 'INT_VEC2', offset: 64, values: [-7, 8] },
    { name: 'on', type: 'BOOL', offset: 72, values: [true] },
  ]);
  expect((await stateOf(file, 1)).match(/^\*.*/gm)).toEqual([expect.stringMatching(/weights\[0\] +0.25 +\(call 1\)/)]);
  expect((await blockAt(2)).members.map(({ values }) => values !== null)).toEqual([true, true, false, false]);
  expect(await blockAt(3)).toMatchObject({ note: expect.stringContaining('The GPU wrote') });
});

test("state gives the values of three.js's WebGPURenderer on WebGL", { tag: '@long' }, async ({ hooked }) => {
  const { file, color } = await hooked.evaluate(async () => {
    const address = '/node_modules/three/build/three.webgpu.js';
    const THREE = await import(address);
    const renderer = await new THREE.WebGPURenderer({ forceWebGL: true }).init();
    const material = new THREE.MeshBasicNodeMaterial({ color: new THREE.Color(0.25, 0.5, 0.75) });
    const scene = new THREE.Scene().add(new THREE.Mesh(new THREE.BoxGeometry(), material));
    const camera = new THREE.PerspectiveCamera().translateZ(3);
    renderer.render(scene, camera);
    material.color.g = 0.125;
    await kit.frame();
    gltape.start();
    renderer.render(scene, camera);
    return { file: await gltape.stop(), color: material.color.toArray() };
  });
  const { index } = callsOf(file).find(({ name }) => name === 'drawElements');
  const { uniformBlocks } = JSON.parse(await stateOf(file, index, '--json'));
  const values = uniformBlocks.flatMap(({ members }) => members.map((member) => member.values));
  expect(values).toContainEqual(color);
  expect(values).not.toContain(null);
  expect(await stateOf(file, index)).toContain('[0.25, 0.125, 0.75]');
});
