import { constants } from 'node:buffer';
import { fileURLToPath } from 'node:url';
import { isArrayBuffer, isUint8Array } from 'node:util/types';
import { infoOf } from '../../analysis/calls/info.ts';
import { differenceJson } from '../../analysis/diff/summary.ts';
import { exportPage } from '../../analysis/export/page.ts';
import { rowPages } from '../../analysis/mesh/table/columns.ts';
import { meshJson } from '../../analysis/mesh/table/json.ts';
import { ruleNames } from '../../questions/choosing/rules.ts';
import { encodePng } from '../../questions/formatting/png.ts';
import { pixelHistory, pixelJson } from '../../questions/pixel.ts';
import { checkOptions, checkValue, shown } from '../check-options.ts';
import type { DiffAnswer } from '../questions/answers.ts';
import * as ask from '../questions/replay.ts';
import * as tape from '../questions/tape.ts';
import { OpenedCapture, type ReplaySettings } from '../replay-host/opened-capture.ts';
import type { Capture, CaptureSource } from './capture-type.ts';

const behind = new WeakMap<object, OpenedCapture>();

/** What stands behind one of the library's captures. Any other value has nothing. */
export const openedBehind = (value: unknown): OpenedCapture | undefined => behind.get(value as object);

export async function openSource(source: CaptureSource, settings: ReplaySettings): Promise<OpenedCapture> {
  if (isUint8Array(source)) return new OpenedCapture(source, settings);
  if (isArrayBuffer(source)) return new OpenedCapture(new Uint8Array(source), settings);
  const name = typeof source === 'string' ? source : source?.href;
  if (typeof name !== 'string')
    throw new TypeError(`A capture is a path or its bytes, and ${shown(source)} is neither.`);
  if (/^https?:\/\//i.test(name)) throw new TypeError(`${name} is no file: fetch it, and pass its bytes.`);
  return OpenedCapture.read(/^file:/i.test(name) ? fileURLToPath(name) : name, settings);
}

/** Gives a function that adds a piece, and returns the text so far. */
function textBuilder(command: string): (piece: string) => string {
  let text = '';
  return (piece) => {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH)
      throw new RangeError(`This answer is too large to hold; \`gltape ${command} -o\` writes it to a file.`);
    text += piece;
    return text;
  };
}

/** The answer as the command prints it, without the fields that are undefined, and the caller's own to change. */
const plain = <Answer>(answer: Answer): Answer => JSON.parse(JSON.stringify(answer));

export async function captureFrom(source: CaptureSource, settings: ReplaySettings): Promise<Capture> {
  const opened = await openSource(source, settings);
  const { capture, file } = opened;
  const methods: Omit<Capture, 'file'> = {
    info: () => plain(infoOf(capture)),
    async calls(options) {
      const { errors } = checkOptions('calls', options, ['errors']);
      return [...tape.calls(capture, errors ? await ask.callErrors(opened) : undefined)];
    },
    state: (options) => plain(tape.state(capture, checkOptions('state', options, ['call', 'context']))),
    verify: async () => plain(await ask.verify(opened)),
    async picture(options) {
      const picture = await ask.picture(opened, checkOptions('picture', options, ['call', 'context']));
      return { ...picture, png: () => encodePng(picture) };
    },
    mesh: async (options) =>
      ask.mesh(opened, checkOptions('mesh', options, ['call', 'instance', 'subDraw']), async (inspection, replay) => {
        const add = textBuilder('mesh');
        for await (const piece of meshJson(capture, inspection, rowPages(replay, inspection))) add(piece);
        return JSON.parse(add(''));
      }),
    async pixel(x, y, options) {
      checkValue('x', x);
      checkValue('y', y);
      const names = ['call', 'context', 'image', 'level', 'layer', 'face', 'attachment', 'aspect'] as const;
      const { image = 'canvas', ...rest } = checkOptions('pixel', options, names);
      return plain(pixelJson(await pixelHistory(opened, x, y, { ...rest, image: String(image) })));
    },
    async check(options) {
      const { ignore = [] } = checkOptions('check', options, ['ignore']);
      return plain(await ask.check(opened, ruleNames(ignore.join())));
    },
    explain: async (options) => plain(await ask.explain(opened, checkOptions('explain', options, ['call']).call)),
    trim: async (options) => ask.trim(opened, checkOptions('trim', options, ['call', 'seconds'])),
    async diff(other, options) {
      const draws = checkOptions('diff', options, ['call', 'withCall']);
      const b = openedBehind(other) ?? (await openSource(other as CaptureSource, settings));
      const isWithin = b === opened && draws.call !== undefined && draws.withCall !== undefined;
      return plain(differenceJson(await ask.diff(opened, isWithin ? undefined : b, draws)) as DiffAnswer);
    },
    export(options) {
      const add = textBuilder('export');
      for (const piece of exportPage(capture, checkOptions('export', options, ['call']).call)) add(piece);
      return add('');
    },
    close: () => opened.close(),
  };
  // A test's report prints a capture, and should not list its bytes.
  const made = Object.defineProperty(methods, 'file', { value: file }) as Capture;
  behind.set(made, opened);
  return made;
}
