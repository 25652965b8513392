// A fixture is never recorded again: every later gltape has to open these very bytes.
import { copyFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { openCapture } from '../../core/format/container/open.ts';
import { commandJson, replayToPixels } from '../support/command.ts';
import { projectRoot } from '../support/server.ts';

const VERSION_1 = join(projectRoot, 'test/fixtures/formats/version-1.gltape');

const DRAW_HALF = ['viewport', 'uniform4fv', 'drawArrays'];
const FRAME = [
  ...['bindTexture', 'texSubImage2D', ...DRAW_HALF, 'bindTexture', ...DRAW_HALF],
  ...['readPixels', 'getParameter', 'lineWidth', 'getError', 'clear'],
];
const [RED, GREEN, BLUE, WHITE, YELLOW, CYAN] = ['ff0000', '00ff00', '0000ff', 'ffffff', 'ffff00', '00ffff'];
const opaque = (...colors: string[]) => colors.map((color) => `${color}ff`).join('');

test('the version 1 fixture opens whole', async () => {
  const { tape, payloads } = openCapture(await readFile(VERSION_1));
  payloads.unpackAll();
  const records = Array.from({ length: tape.length }, (_, position) => tape.recordAt(position));
  expect(records.filter(({ fn }) => fn.category === 'unknown')).toEqual([]);
  const groups = records.filter(({ fn }) => fn.name === '@pushGroup').map(({ args }) => args[0]);
  expect(groups).toEqual(['left', 'right', 'left', 'right']);

  expect(await commandJson('info', VERSION_1)).toMatchObject({
    version: 1,
    frames: 2,
    draws: 4,
    contexts: [
      { api: 'webgl2', width: 4, height: 2 },
      { api: 'webgl', width: 2, height: 1 },
    ],
  });
  const calls = await commandJson('calls', VERSION_1, '--no-replay');
  expect(calls.map(({ name }) => name)).toEqual([...FRAME, ...FRAME]);
  expect(calls[0].args).toMatchObject(['TEXTURE_2D', { kind: 'texture', label: 'uploaded' }]);
  expect(await commandJson('state', VERSION_1, '--call', '4')).toMatchObject({
    program: { label: 'textured' },
    buffers: { ARRAY_BUFFER: { label: 'corners' } },
  });
});

test('the version 1 fixture replays exactly', async () => {
  const file = test.info().outputPath('version-1.gltape');
  await copyFile(VERSION_1, file);
  const first = await replayToPixels(file, '--verify', '--context', '0');
  expect(first.pixels.toString('hex')).toBe(opaque(RED, GREEN, YELLOW, YELLOW, BLUE, WHITE, YELLOW, YELLOW));
  expect(first.result).toMatchObject({
    compared: { pictures: 4, readbacks: 2, errors: 2 },
    errors: [11, 25].map((call) => ({ call, error: 'INVALID_VALUE' })),
  });
  expect((await replayToPixels(file, '--context', '1')).pixels.toString('hex')).toBe(opaque(CYAN, CYAN));
});

test('the version 2 fixture has its names, and replays exactly', async () => {
  const file = test.info().outputPath('version-2.gltape');
  await copyFile(join(projectRoot, 'test/fixtures/formats/version-2.gltape'), file);
  const undrawn = [{ subject: { object: 'Hidden' }, reason: 'invisible' }];
  expect(await commandJson('info', file)).toMatchObject({ version: 2, draws: 1, undrawn });
  const found = await commandJson('calls', file, '--no-replay', '--search', 'green');
  expect(found).toMatchObject([{ name: 'drawElements', subject: { engine: 'PixiJS', object: 'Batch of 2' } }]);
  const { pixels } = await replayToPixels(file, '--verify', '--call', 'Red');
  expect(pixels.toString('hex')).toBe(opaque(RED, GREEN, BLUE));
});
