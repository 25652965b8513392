import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { callJson } from '../../analysis/calls/calls.ts';
import { exportPage } from '../../analysis/export/page.ts';
import { subjectOf } from '../../analysis/subjects/subjects.ts';
import { undrawnObjects } from '../../analysis/subjects/undrawn.ts';
import { FUNCTIONS } from '../../core/api/functions.ts';
import { openCapture } from '../../core/format/container/open.ts';
import { mergeCaptures } from '../../core/format/merge.ts';
import { packCapture } from '../../core/format/pack.ts';
import { fileNameFrom, sceneTree } from '../../injected/naming/scene-tree.ts';
import { derivedNameOf, proposeNames } from '../../injected/tracking/derived-names.ts';
import { chooseDraw } from '../../questions/choosing/call.ts';
import { namedCallText } from '../../questions/formatting/call-line.ts';
import { writeCapture } from '../support/written-capture.ts';

const record = (name, ...args) => ({ fn: FUNCTIONS.find((fn) => fn.name === name), args });
const draw = (subject) => [record('drawArrays', 4, 0, 3), record('@subject', subject)];
const of = (id, path, more) => ({ engine: 'E', id, object: path.split('/').at(-1), path: path.split('/'), ...more });
const captureOf = async (...records) => openCapture(await writeCapture([record('@create', 4, 2)], records.flat()));

describe('a name in place of a call', () => {
  const opening = captureOf(
    draw(of(1, 'Table/Vase')),
    draw(of(2, 'Table/Leg')),
    draw(of(3, 'Chair/Leg')),
    draw(of(1, 'Table/Vase', { castsShadow: true })),
    draw(of(4, 'Batch', { partsBy: 'row', parts: [of(5, 'Caf\u00e9', { first: 0 })] })),
    draw(of(6, 'Bird', { castsShadow: true })),
    record('@undrawn', {
      engine: 'E',
      objects: [of(6, 'Bird', { reason: 'culled' }), of(2, 'Leg', { reason: 'layer' })],
    }),
  );

  test.each([
    ['Vase', 0],
    [' vase ', 0],
    ['chair/leg', 2],
    ['Cafe\u0301', 4],
    ['3', 3],
    ['last', 5],
  ])('%s is call %i', async (name, call) => expect(chooseDraw(await opening, name)).toBe(call));

  test.each([
    ['Leg', '2 objects are named "Leg": Table/Leg (call 1), Chair/Leg (call 2).'],
    ['Bird', `"Bird" was not drawn, because the engine found it outside the camera's view.`],
    ['as', 'No object named "as" is drawn in the capture. It has "Vase".'],
  ])('%s is refused', (name, sentence) =>
    expect(opening.then((capture) => chooseDraw(capture, name))).rejects.toThrow(sentence),
  );

  test('an object that another camera drew is not undrawn, but one with only a shadow is', async () => {
    expect(undrawnObjects(await opening, 0).objects.map(({ subject }) => subject.object)).toEqual(['Bird']);
  });
});

test('names are given as they are in JSON, and stay text elsewhere', async () => {
  const object = '</script>\u001b[2J\n*/';
  const capture = await captureOf(draw({ engine: 'E', id: 1, object, material: 'M' }));
  expect(callJson(capture, 0).subject).toEqual({ engine: 'E', object, material: 'M' });
  expect(namedCallText(capture, 0)).toContain('"</script>\\u001b[2J\\u000a*/" (material "M")');
  expect([...exportPage(capture)].join('')).toContain('// object "\\u{3c}/script>\\u001b[2J\\n*/", material "M"');
});

test('a subject that does not fit is passed over, and the others outlast joining', async () => {
  const capture = await captureOf(draw({ engine: 7 }), draw(null), draw(of(1, 'Vase')));
  const joined = openCapture(await packCapture(mergeCaptures([capture, capture])));
  const names = [0, 1, 2, 3, 4, 5].map((call) => subjectOf(joined, call)?.object);
  expect(names).toEqual([undefined, undefined, 'Vase', undefined, undefined, 'Vase']);
  expect(joined.manifest.version).toBe(2);
});

test('an object has its present name and place, however the scene is changed', () => {
  const index = fc.nat(7);
  const change = fc.record({ node: index, name: fc.constantFrom('', 'A', 'B'), parent: index, look: index });
  const check = fc.property(fc.array(change, { maxLength: 30 }), (changes) => {
    const look = sceneTree({
      name: ({ name }) => name,
      type: () => 'Node',
      parent: ({ parent }) => parent,
      siblings: (_, parent) => parent?.children,
    });
    const nodes = Array.from({ length: 8 }, () => ({ name: '', parent: null, children: [] }));
    const ids = nodes.map((node) => look(node).id);
    const pathOf = (node) =>
      node.parent
        ? [...pathOf(node.parent), node.name || `Node ${node.parent.children.indexOf(node)}`]
        : [node.name || 'Node'];
    for (const { node: n, name, parent, look: seen } of changes) {
      const node = Object.assign(nodes[n], { name });
      node.parent?.children.splice(node.parent.children.indexOf(node), 1);
      node.parent = parent < n ? nodes[parent] : null;
      node.parent?.children.unshift(node);
      expect(look(nodes[seen])).toMatchObject({ id: ids[seen], path: pathOf(nodes[seen]) });
    }
  });
  fc.assert(check, { seed: 15, numRuns: 200 });
});

test('a GL object has the first name that all of its uses agree on', () => {
  const buffer = {};
  const names = [
    ['Vase', 'Box', 'Shared'],
    ['Cup', 'Box', 'Shared'],
    ['Vase', 'Box', 'Shared'],
    ['Vase', 'Ball', 'Shared'],
  ].map((candidates) => proposeNames(buffer, candidates) ?? derivedNameOf(buffer));
  expect(names).toEqual(['Vase', 'Box', 'Box', 'Shared']);
});

test.each([
  ['https://user:secret@example.org/maps/bricks.png?token=1#a', 'bricks.png'],
  ['textures/bricks.png?token=1', 'bricks.png'],
  ['data:image/png;base64,AAAA', undefined],
  ['Front/back #2?', 'Front/back #2?'],
])('a texture named %s is called %s', (given, name) => expect(fileNameFrom(given)).toBe(name));
