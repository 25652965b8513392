import { expect } from '@playwright/test';
import { commandJson } from './command.ts';
import { TRIANGLE, trianglePage } from './pages.ts';

/** Each place draws the triangle on a canvas of its own width, by which a test tells the contexts apart. */
export const WIDTHS = {
  page: 20,
  shadowRoot: 21,
  sameOrigin: 22,
  crossOrigin: 23,
  sandboxed: 24,
  srcdoc: 25,
  blankInSameTask: 26,
  srcdocInSameTask: 27,
  drawnByParent: 28,
  classicWorker: 29,
  moduleWorker: 30,
  nestedWorker: 31,
  blobWorker: 32,
  strictFrameWorker: 33,
};

/** Ten frames a second, so that fourteen canvases leave a software renderer some time. */
const drawing = (place: keyof typeof WIDTHS, canvas: string) => `{
  let framesDrawn = 0;
  ${TRIANGLE.replace(/const canvas = .*/, `const canvas = ${canvas};`).replace('width: 32', `width: ${WIDTHS[place]}`)}
  globalThis.eachFrame ??= [];
  // A nested worker has no animation frames.
  const step = () => { for (const each of eachFrame) each(); setTimeout(next, 100); };
  const next = ${place === 'nestedWorker' ? 'step' : '() => requestAnimationFrame(step)'};
  if (eachFrame.push(draw) === 1) next();
}`;
const addTo = (parent: string) => `${parent}.appendChild(document.createElement('canvas'))`;
const inOwnBody = (place: keyof typeof WIDTHS) =>
  `<body><script type=module>${drawing(place, addTo('document.body'))}</script>`;
const inFrame = (frame: string) => `${frame}.body.appendChild(${frame}.createElement('canvas'))`;

/** A worker answers its canvas with what it sees of itself. */
const onCanvas = (place: keyof typeof WIDTHS) => `'use strict';
  onmessage = ({ data }) => { ${drawing(place, 'data')} postMessage({ href: location.href, imported: globalThis.imported, secure: Boolean(crypto.subtle) }); };`;
const startWorker = (id: string, worker: string) => `{
  const offscreen = Object.assign(${addTo('document.body')}, { id: '${id}' }).transferControlToOffscreen();
  const worker = (globalThis.${id}Worker = ${worker});
  worker.onmessage = ({ data }) => ((globalThis.answers ??= {}).${id} = data);
  worker.postMessage(offscreen, [offscreen]);
}`;

/** A page that draws in every kind of frame and worker. `otherOrigin` serves the same pages. */
export function everyPlace(otherOrigin: string) {
  const strict = { 'content-security-policy': "default-src 'none'; script-src 'self'" };
  return {
    '/places/': `<!doctype html><body>
      <iframe src="same.html"></iframe>
      <iframe src="${otherOrigin}/places/cross.html"></iframe>
      <iframe sandbox="allow-scripts" src="sandboxed.html"></iframe>
      <iframe srcdoc="${inOwnBody('srcdoc')}"></iframe>
      <iframe src="${otherOrigin}/places/strict.html"></iframe>
      <iframe id="lent" src="empty.html"></iframe>
      <script type="module" src="page.js"></script>`,
    '/places/page.js': `
      const newFrame = (attributes) => document.body.appendChild(Object.assign(document.createElement('iframe'), attributes));
      ${drawing('page', addTo('document.body'))}
      const root = (globalThis.root = document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'closed' }));
      ${drawing('shadowRoot', addTo('root'))}
      const blank = newFrame().contentWindow.document;
      ${drawing('blankInSameTask', inFrame('blank'))}
      const early = newFrame({ srcdoc: '<p>Later' }).contentDocument;
      ${drawing('srcdocInSameTask', "document.body.appendChild(early.createElement('canvas'))")}
      addEventListener('load', () => ${drawing('drawnByParent', inFrame('lent.contentDocument'))});
      ${startWorker('classic', "new Worker('lib/classic.js')")}
      ${startWorker('module', "new (class extends Worker {})(new URL('lib/module.js', import.meta.url), { type: 'module' })")}
      ${startWorker('blob', `new Worker(URL.createObjectURL(new Blob([${JSON.stringify(onCanvas('blobWorker'))}])))`)}`,
    '/places/empty.html': '<body>',
    '/places/same.html': inOwnBody('sameOrigin'),
    '/places/cross.html': inOwnBody('crossOrigin'),
    '/places/sandboxed.html': inOwnBody('sandboxed'),
    '/places/strict.html': { body: '<body><script src="strict.js"></script>', headers: strict },
    '/places/strict.js': startWorker('strict', "new Worker('lib/strict.js')"),
    '/places/lib/strict.js': { body: onCanvas('strictFrameWorker'), headers: strict },
    '/places/lib/classic.js': `${onCanvas('classicWorker')} importScripts('relative.js'); globalThis.inner = new Worker('nested.js');`,
    '/places/lib/nested.js': `'use strict'; ${drawing('nestedWorker', 'new OffscreenCanvas(1, 1)')}`,
    '/places/lib/module.js': `import './relative.js'; ${onCanvas('moduleWorker')}`,
    '/places/lib/relative.js': 'globalThis.imported = true;',
  };
}

type Listed = { name: string; frame: number; context: number; args: number[] };

/** By place, the page's own number of each frame that a capture holds, at the index of the capture's frame. */
export function framesByPlace(contexts: { width: number }[], calls: Listed[]) {
  const found: Record<string, number[]> = {};
  for (const { frame, context, args } of calls.filter(({ name }) => name === 'uniform1f')) {
    const [place] = Object.entries(WIDTHS).find(([, width]) => width === contexts[context].width) ?? ['unknown'];
    found[place] ??= [];
    found[place][frame] = args[1];
  }
  return found;
}

/** Draws a frame in each of `count` tasks, and runs `end` in the last of them. */
const drawThen = (count: number, end: string) =>
  `const timer = setInterval(() => { draw(); if (framesDrawn === ${count}) { clearInterval(timer); ${end} } }, 30);`;
const inWorker = (script: string) => `globalThis.offscreen = new OffscreenCanvas(1, 1); ${TRIANGLE} ${script}`;

/** A frame is removed after 2 frames, workers end after 3 and 4, and then the page leaves for another after 5. */
export const ENDINGS = {
  '/endings/': trianglePage(`
    const ended = (source) => new Promise((resolve) => source.addEventListener('message', resolve));
    const frame = document.body.appendChild(Object.assign(document.createElement('iframe'), { src: 'frame.html' }));
    const workers = [new Worker('terminated.js'), new Worker('closing.js')];
    Promise.all([ended(window), ended(workers[0]).then(() => workers[0].terminate()), ended(workers[1])]).then(() => {
      ${drawThen(5, "location.href = 'next.html';")}
    });`),
  '/endings/frame.html': trianglePage(drawThen(2, "parent.postMessage(''); frameElement.remove();")),
  '/endings/terminated.js': inWorker(drawThen(3, "postMessage('');")),
  '/endings/closing.js': inWorker(drawThen(4, "postMessage(''); close();")),
  '/endings/next.html': trianglePage('setInterval(draw, 50);'),
};

export async function expectEndings(file: string) {
  const { contexts, notes } = await commandJson('info', file);
  const calls: Listed[] = await commandJson('calls', file, '--no-replay');
  const drawn = contexts.map(({ url }: { url: string }, id: number) => [
    url.split('/').at(-1),
    calls.filter(({ name, context }) => name === 'drawArrays' && context === id).map(({ frame }) => frame),
  ]);
  expect(Object.fromEntries(drawn)).toEqual({
    '': [0, 1, 2, 3, 4],
    'frame.html': [0, 1],
    'terminated.js': [0, 1, 2],
    'closing.js': [0, 1, 2, 3],
  });
  expect(notes.map(({ message }: { message: string }) => message).sort()).toEqual(
    [
      /frame.html was removed.*2 frames/,
      /navigated away.*5 frames/,
      /closing.js .*4 frames/,
      /terminated.js was terminated.*3 frames/,
    ].map((text) => expect.stringMatching(text)),
  );
  expect(await commandJson('replay', file, '--software')).toMatchObject({
    verdict: 'exact',
    compared: { pictures: 14 },
  });
}

/** The contexts whose recorded calls do not start with the page's first. */
export const joinedLate = (contexts: { id: number }[], calls: Listed[]) =>
  contexts.filter(({ id }) => calls.find(({ context }) => context === id)?.name !== 'createProgram');
