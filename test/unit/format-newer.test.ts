// What a later gltape may write without a new version of the format.
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { exportPage } from '../../analysis/export/page.ts';
import { FUNCTIONS } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { effectOf } from '../../core/effects/effect-of.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { StateCursor } from '../../core/state/state-cursor.ts';
import { writeCapture } from '../support/written-capture.ts';

const record = (name: string, ...args: unknown[]) => ({ fn: FUNCTIONS.find((fn) => fn.name === name), args });

/** Two calls with an event between them, and another in the snapshot. `change` edits that event's entry in the manifest. */
async function withEvent(change: object) {
  const event = record('@pendingError', GL.INVALID_ENUM);
  const calls = [record('enable', GL.BLEND), event, record('depthFunc', GL.GREATER)];
  const entries = unzipSync(await writeCapture([record('@create', 4, 2), event], calls));
  const manifest = JSON.parse(strFromU8(entries['manifest.json']));
  Object.assign(
    manifest.functions.find(({ name }) => name === '@pendingError'),
    change,
  );
  return openCapture(zipSync({ ...entries, 'manifest.json': strToU8(JSON.stringify(manifest)) }));
}

test.each([
  ['a new name', { name: '@future' }],
  ['a new name and optional parameters', { name: '@future', params: ['u32', 'string'] }],
  ['a known name and other parameters', { name: '@lost' }],
  ["the name of the context's switch, and other parameters", { name: '@context', params: ['f32'] }],
])('an event with %s is skipped', async (_, change) => {
  const capture = await withEvent(change);
  expect([0, 1].map((call) => capture.call(call).fn.name)).toEqual(['enable', 'depthFunc']);
  expect(capture.callCount).toBe(2);
  const cursor = new StateCursor(capture);
  const position = capture.positionOf(1) - 1;
  expect(effectOf(capture.tape.recordAt(position), cursor.seekPosition(position)).writes).toEqual([]);
  expect(cursor.seek(1).contexts[0].setting(GL.DEPTH_FUNC)).toBe(GL.GREATER);
  expect([...exportPage(capture)].join('')).toMatch(/enable\(\w+\.BLEND\);\s+\w+\.depthFunc/);
});
