import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from '@playwright/test';
import { rowPages } from '../../analysis/mesh/table/columns.ts';
import { meshCsv } from '../../analysis/mesh/table/csv.ts';
import { meshJson } from '../../analysis/mesh/table/json.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { commandJson, runCommand } from '../support/command.ts';
import { TRIANGLE } from '../support/pages.ts';
import { callsOf } from '../support/recorder-page.ts';
import { withReplayPage } from '../support/replay-page.ts';
import { projectRoot } from '../support/server.ts';

const NO_BROWSER = { GLTAPE_BROWSER: 'no-such-browser' };
const MANY = 40_000;
let folder: string;
let file: string;
let draws: Record<string, string>;

const mesh = (...words: string[]) => runCommand(['mesh', file, '--software', ...words]);

/** A WebGL 2 context with a broken and a long draw, and a WebGL 1 context whose draw is followed by others' work. */
const SCRIPT = `
  gltape.start();
  ${TRIANGLE}
  gltape.label(corners, 'evil\\x1b[2J');
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array([0.1, -0, 1, 0, 0, 1, NaN, -Infinity]), gl.STATIC_DRAW);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint8Array([0, 1, 2, 255, 3, 1, 2, 0, 255, 9]), gl.STATIC_DRAW);
  gl.drawElements(gl.TRIANGLES, 10, gl.UNSIGNED_BYTE, 0);
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(${MANY} * 2).map((_, n) => n / 3), gl.STATIC_DRAW);
  gl.drawArrays(gl.LINES, 0, ${MANY});
  { ${TRIANGLE.replace('webgl2', 'webgl')}
    draw();
    gl.clear(gl.DEPTH_BUFFER_BIT);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.drawArrays(gl.POINTS, 0, 1);
  }
  globalThis.file = gltape.stop();`;

test.beforeAll(async ({ browser }) => {
  folder = await mkdtemp(join(tmpdir(), 'gltape mesh '));
  file = join(folder, 'draws.gltape');
  const page = await browser.newPage();
  await page.addScriptTag({ path: join(projectRoot, 'dist/recorder.js') });
  await page.addScriptTag({ content: SCRIPT });
  await writeFile(file, await page.evaluate<string>('file.then((bytes) => bytes.toBase64())'), 'base64');
  await page.close();
  const [broken, long, webgl1, offscreen] = callsOf(await readFile(file))
    .filter(({ fn }) => fn.category === 'draw')
    .map(({ index }) => String(index));
  draws = { broken, long, webgl1, offscreen };
});

test.afterAll(() => rm(folder, { recursive: true }));

test('an example goes from record to a CSV file, with a draft extension', async () => {
  const [capture, csv] = [join(folder, 'example.gltape'), join(folder, 'new/hexagon.csv')];
  const page = join(projectRoot, 'examples/vertices/submeshes-base-vertex.html');
  await commandJson('record', page, '-o', capture, '--software', '--draft-extensions', '--wait', '100');
  expect(await runCommand(['mesh', capture, '--software', '-o', csv])).toMatchObject({ code: 0, stdout: '' });
  const [header, ...rows] = (await readFile(csv, 'utf8')).trimEnd().split('\r\n');
  expect(header).toMatch(/^row,subDraw,vertex,marks,position.x,position.y,normal.x,.*,gl_Position.w,paint.x/);
  expect(rows.map((row) => Number(row.split(',')[2]))).toEqual([7, 8, 9, 7, 9, 10, 7, 10, 11, 7, 11, 12]);
  expect(rows[0]).toMatch(/^0,0,7,,2.5,1,/);
});

test('with no --call it is the last draw to a canvas, here in WebGL 1', async () => {
  const corners = [
    [-1, 1, 0, 1],
    [-1, -1, 0, 1],
    [1, 1, 0, 1],
  ];
  expect(await commandJson('mesh', file, '--software')).toMatchObject({
    call: Number(draws.webgl1),
    mode: 'TRIANGLES',
    indices: [0, 1, 2],
    primitives: [[0, 1, 2]],
    facing: ['front'],
    attributes: [{ name: 'corner', location: 0, values: corners }],
    clipPositions: corners,
    problems: [],
  });
});

test('the table of a broken draw says what is missing, and what it leaves out', async () => {
  const { stdout, stderr, code } = await mesh('--call', draws.broken, '--from', '2', '--rows', '6');
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout).toMatch(/^Call \d+: drawElements.*\n\nError: The draw reads vertex 9, but `corner` has room for 4 /);
  expect(stdout).toContain('evil\\u001b[2J');
  expect(stdout).toMatch(/^ +3 +restart /m);
  expect(stdout).toMatch(/^ +4 +3 +not finite +\| NaN -Infinity /m);
  expect(stdout).toMatch(/^ +7 +0 +leftover +\| 0.1 /m);
  expect(stdout).toMatch(/^ +0 +0 1 2 +front$/m);
  expect(stdout).toMatch(/Rows 2 to 7 are shown, and 4 left out.*\n.*"out of range" is at --from 9.\n$/);
  const rules = stdout.split('\n').filter((line) => line.includes('|'));
  expect(rules.map((line) => line.lastIndexOf('|'))).toEqual(Array(7).fill(rules[0].lastIndexOf('|')));
});

test('JSON and CSV keep every row and every bit, and names stay text', { tag: '@long' }, async ({ browser }) => {
  await withReplayPage(browser, async (service) => {
    const bytes = await readFile(file);
    await service.open(bytes);
    const json = async (draw) => JSON.parse(await text(meshJson(openCapture(bytes), draw, rowPages(service, draw))));
    const csv = async (draw) => {
      let whole = '';
      for await (const piece of meshCsv(draw, rowPages(service, draw))) whole += piece;
      return whole.split('\r\n');
    };

    const broken = await service.inspectDraw({ call: Number(draws.broken) });
    const { indices, attributes, clipPositions } = await json(broken);
    expect(indices).toEqual([0, 1, 2, null, 3, 1, 2, 0, null, 9]);
    expect([0, 3, 4, 9].map((row) => attributes[0].values[row])).toEqual([
      [Math.fround(0.1), -0, 0, 1],
      null,
      ['NaN', '-Infinity', 0, 1],
      null,
    ]);
    expect([clipPositions[0][0], clipPositions[3], clipPositions[9]]).toEqual([Math.fround(0.1), null, null]);
    const lines = await csv(broken);
    expect(lines[4]).toBe('3,0,,restart,,,,,,');
    expect(lines[5]).toMatch(/^4,0,3,not finite,NaN,"'-Infinity",/);
    expect(lines[10]).toBe('9,0,9,"out of range, leftover",,,,,,');

    // No compiler takes such names, but a capture's link report can hold any.
    const cells = {
      '=1+1': `"'=1+1.x"`,
      '-x': `"'-x.x"`,
      ' @x': `"' @x.x"`,
      'a,"b"\n': '"a,""b""\\u000a.x"',
      größe: '"größe.x"',
    };
    for (const [name, cell] of Object.entries(cells)) {
      broken.setup.slots[0].input.name = name;
      const start = `${name === 'größe' ? '\ufeff' : ''}row,subDraw,vertex,marks,${cell},`;
      expect((await csv(broken))[0].slice(0, start.length)).toBe(start);
    }

    const long = await service.inspectDraw({ call: Number(draws.long) });
    const expected = Array.from({ length: MANY }, (_, v) => [
      Math.fround((2 * v) / 3),
      Math.fround((2 * v + 1) / 3),
      0,
      1,
    ]);
    expect((await json(long)).clipPositions.join() === expected.join()).toBe(true);
    const inCsv = (await csv(long)).slice(1, -1).map((line) => line.split(',').slice(-4));
    expect(inCsv.join() === expected.join()).toBe(true);
  });
});

test('bad usage is one sentence and exit code 2, before a browser starts where that can be', async () => {
  const clear = Number(draws.webgl1) + 1;
  for (const [words, message] of [
    [
      ['--call', `${clear}`],
      `Call ${clear} is clear, which is no draw; the nearest draws are calls ${draws.webgl1} and ${draws.offscreen}.`,
    ],
    [['--call', '99999'], 'There is no call 99999'],
    [['--csv', '--json'], 'cannot be used with'],
    [['--json', '--rows', '3'], 'JSON always has every row'],
    [['-o', file], 'it is the file that this command reads'],
  ]) {
    const { code, stdout, stderr } = await runCommand(['mesh', file, ...words], NO_BROWSER);
    expect({ code, stdout, lines: stderr.split('\n') }).toEqual({
      code: 2,
      stdout: '',
      lines: [expect.stringContaining(message), ''],
    });
  }
  const kept = join(folder, 'kept.txt');
  await writeFile(kept, 'before');
  expect(await mesh('--from', '3', '-o', kept)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^There is no row 3/),
  });
  expect(await readFile(kept, 'utf8')).toBe('before');
  expect((await readdir(folder)).filter((name) => name.endsWith('.part'))).toEqual([]);
  expect(await mesh('--instance', '1')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^There is no instance 1.*\n$/),
  });
});
