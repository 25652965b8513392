import { mostInstances } from '../../analysis/draws/draw-call.ts';
import { clears, isWithin, passesScissor, targetFor } from '../../analysis/images/touches.ts';
import type { DrawVertices } from '../../analysis/mesh/draw-vertices.ts';
import { assemble } from '../../analysis/mesh/primitives.ts';
import * as GL from '../../core/api/gl.ts';
import { drawTargetsOf } from '../../core/state/image-ref.ts';
import type { Pace } from '../../core/steps/slices.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import { APPROXIMATE_COVERAGE, coverageOf } from './coverage.ts';
import type { ExperimentReplay } from './experiment-replay.ts';
import type { Overlay, OverlayKind } from './experiment-service.ts';
import { targetFactsOf } from './stand-in-target.ts';
import { type Test, testsUpTo } from './trials.ts';

type Legend = [label: string, color: number[]][];

const [PASSES, FAILS] = [
  [0, 200, 110, 200],
  [240, 40, 40, 200],
];
const HEAT = [
  [40, 70, 220],
  [0, 190, 200],
  [40, 200, 60],
  [240, 220, 0],
  [250, 130, 0],
  [230, 20, 20],
];

/** `entryAt` gives each pixel's place in the legend, or -1 to leave it clear. */
function painted(
  { width, height }: { width: number; height: number },
  entries: Legend,
  entryAt: (pixel: number) => number,
): Overlay {
  const pixels = new Uint8Array(width * height * 4);
  const legend = entries.map(([label, color]) => ({ label, color, pixels: 0 }));
  for (let pixel = 0; pixel < width * height; pixel++) {
    const entry = legend[entryAt(pixel)];
    if (!entry) continue;
    entry.pixels++;
    pixels.set(entry.color, pixel * 4);
  }
  return { width, height, pixels, legend };
}

function passOrFail(experiment: ExperimentReplay, call: number, test: Test, [passes, fails]: string[]): Overlay {
  const tests = testsUpTo(test).filter((each) => each === test || each !== 'stencil');
  const [all, passing] = [tests.slice(0, -1), tests].map((some) => coverageOf(experiment, call, { tests: some }));
  const entries: Legend = [
    [passes, PASSES],
    [fails, FAILS],
  ];
  const picture = painted(all, entries, (n) => (passing.views[0][n] ? 0 : all.views[0][n] ? 1 : -1));
  return passing.isApproximate ? { ...picture, caveats: [APPROXIMATE_COVERAGE] } : picture;
}

function backFaces(experiment: ExperimentReplay, call: number): Overlay {
  const [fronts, backs] = [GL.BACK, GL.FRONT].map((culled) =>
    coverageOf(experiment, call, {
      tests: ['scissor'],
      draw({ gl }) {
        gl.enable(GL.CULL_FACE);
        gl.cullFace(culled);
        experiment.repeat(call);
      },
    }),
  );
  const entries: Legend = [
    ['Front faces', PASSES],
    ['Only back faces', FAILS],
  ];
  return painted(fronts, entries, (n) => (fronts.views[0][n] ? 0 : backs.views[0][n] ? 1 : -1));
}

/** Without WEBGL_polygon_mode, each triangle's sides are drawn as lines from a list of indices. */
function drawEdges({ gl, context }: ExperimentReplay, borrowed: BorrowedContext, { rows }: DrawVertices): void {
  const { primitives } = assemble(rows);
  const indices = new Uint32Array(primitives.length * 2).map((_, n) => {
    const side = n >> 1;
    return rows.vertices[primitives[side - (side % 3) + ((side + (n & 1)) % 3)]];
  });
  borrowed.bindBuffer(GL.ELEMENT_ARRAY_BUFFER, borrowed.create('Buffer'));
  gl.bufferData(GL.ELEMENT_ARRAY_BUFFER, indices, GL.STREAM_DRAW);
  context.call(
    'drawElementsInstanced',
    GL.LINES,
    indices.length,
    GL.UNSIGNED_INT,
    0,
    mostInstances(rows.draw.subDraws),
  );
}

function wireframe(experiment: ExperimentReplay, call: number, vertices: DrawVertices): Overlay {
  const { context } = experiment;
  const hasMode = context.enable('WEBGL_polygon_mode');
  const draw = (borrowed: BorrowedContext): void => {
    context.call('polygonModeWEBGL', GL.FRONT_AND_BACK, GL.LINE_WEBGL);
    if (hasMode || vertices.rows.draw.mode < GL.TRIANGLES) experiment.repeat(call);
    else drawEdges(experiment, borrowed, vertices);
  };
  const lines = coverageOf(experiment, call, { tests: ['culled'], draw, singleSampled: true });
  return painted(lines, [['Edges', [200, 255, 0, 255]]], (n) => (lines.views[0][n] ? 0 : -1));
}

function viewportAndScissor(experiment: ExperimentReplay): Overlay {
  const { state } = experiment;
  const [size] = targetFactsOf(experiment);
  const viewport = state.setting(GL.VIEWPORT) as number[];
  const scissor = state.setting(GL.SCISSOR_TEST) ? (state.setting(GL.SCISSOR_BOX) as number[]).join(', ') : 'off';
  const entries: Legend = [
    ['Can be drawn to', [60, 130, 255, 50]],
    [`Outside the viewport (${viewport.join(', ')})`, [0, 0, 0, 170]],
    [`Outside the scissor box (${scissor})`, [240, 40, 40, 130]],
  ];
  return painted(size, entries, (n) => {
    const texel: [number, number] = [n % size.width, size.height - 1 - Math.floor(n / size.width)];
    return !isWithin(texel, viewport) ? 1 : passesScissor(state, texel) ? 0 : 2;
  });
}

/** Adds up the draws to the same image since it was last cleared in this frame, whatever their depth and stencil. */
async function overdraw(experiment: ExperimentReplay, call: number, pace: Pace): Promise<Overlay> {
  const { capture, cursor, contextId } = experiment;
  const [size] = targetFactsOf(experiment);
  const [{ image }] = drawTargetsOf(experiment.state, contextId);
  let draws: number[] = [];
  for (let each = capture.manifest.frameEnds[capture.frameOf(call) - 1] ?? 0; each <= call; each++) {
    const record = capture.call(each);
    const state =
      record.context === contextId && /draw|clear/.test(record.fn.category) && cursor.seek(each).contexts[contextId];
    const target = state && targetFor(state, image, image.aspect ?? 'color');
    if (target && record.fn.category === 'draw' && state.program.value?.link?.report?.linked) draws.push(each);
    else if (target && clears(record, target) && !state.setting(GL.SCISSOR_TEST)) draws = [];
  }
  // A fragment that has only some of a pixel's samples counts as that share, so an edge between two triangles is one.
  const total = new Float32Array(size.width * size.height);
  for (const [done, each] of draws.entries()) {
    await pace(done / draws.length);
    const {
      views: [counts],
      samples,
    } = coverageOf(experiment, each, { tests: testsUpTo('scissor') });
    for (let n = 0; counts.length === total.length && n < total.length; n++) total[n] += counts[n] / samples;
  }
  const entries = HEAT.map((color, n): Legend[number] => [
    `${n + 1}${n === HEAT.length - 1 ? ' or more' : ''}`,
    [...color, 210],
  ]);
  return painted(size, entries, (n) => Math.min(Math.ceil(total[n]), HEAT.length) - 1);
}

/** `vertices` may move the replay, so it is asked first. */
export async function overlay(
  experiment: ExperimentReplay,
  call: number,
  kind: OverlayKind,
  { vertices, pace }: { vertices(): DrawVertices; pace: Pace },
): Promise<Overlay> {
  const read = kind === 'wireframe' ? vertices() : undefined;
  experiment.before(call);
  if (read) return wireframe(experiment, call, read);
  if (kind === 'depth' || kind === 'stencil')
    return passOrFail(experiment, call, kind, [`Passes the ${kind} test`, 'Fails it']);
  if (kind === 'backFaces') return backFaces(experiment, call);
  if (kind === 'viewport') return viewportAndScissor(experiment);
  if (kind === 'overdraw') return overdraw(experiment, call, pace);
  const drawn = coverageOf(experiment, call, { tests: testsUpTo('scissor') });
  return painted(drawn, [['This draw', [255, 33, 200, 190]]], (n) => (drawn.views[0][n] ? 0 : -1));
}
