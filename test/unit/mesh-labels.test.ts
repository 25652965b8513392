import { expect, test } from 'vitest';
import { type NumberedPoint, placeLabels } from '../../devtools-panel/views/mesh/scene/labels.ts';

const SIZE = { width: 200, height: 100 };

test('the numbers of crowded vertices stay in the view and apart, and the first is always there', () => {
  const points = Array.from(
    { length: 36 },
    (_, n): NumberedPoint => ({ number: n, at: [(n * 53) % 201, (50 + n * 29) % 101] }),
  );
  const labels = placeLabels(points, SIZE);
  expect(labels[0].text).toBe('0');
  expect(labels.length).toBeGreaterThan(18);
  for (const [n, a] of labels.entries()) {
    expect(a.x >= 0 && a.x + a.width <= SIZE.width && a.y >= 0 && a.y + 10 <= SIZE.height).toBe(true);
    for (const b of labels.slice(0, n)) {
      expect(a.x >= b.x + b.width || b.x >= a.x + a.width || Math.abs(a.y - b.y) >= 10).toBe(true);
    }
  }
});

test('vertices at one place share a short label', () => {
  const points = [7, 7, 1, 2, 3, 4, 5].map((number): NumberedPoint => ({ number, at: [50, 50] }));
  expect(placeLabels(points, SIZE).map(({ text }) => text)).toEqual(['7, 1, 2, 3…']);
});

test('a number keeps off the axes in the corner', () => {
  const [label] = placeLabels([{ number: 7, at: [56, 70] }], SIZE);
  expect(label.x).toBeGreaterThan(56);
});
