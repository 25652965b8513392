import * as v from 'valibot';
import { captureOutputOption } from '../../questions/definition/file-options.ts';
import type { Kind } from '../../questions/definition/kinds.ts';
import { amount, duration, someText, toggle, wholeNumber } from '../../questions/definition/kinds.ts';
import type { Asked } from '../../questions/definition/options.ts';
import type { Before } from './before.ts';

const side = wholeNumber(1, 16384);

const viewportSize: Kind<{ width: number; height: number }> = {
  schema: v.object({ width: side.schema, height: side.schema }),
  expects: 'a width and a height from 1 to 16384, such as { width: 800, height: 600 }',
  parse(text) {
    const sides = text.split(/[x×]/i);
    if (sides.length !== 2) throw new Error('It has to be a width and a height, such as 800x600.');
    return { width: side.parse(sides[0]), height: side.parse(sides[1]) };
  },
  print: ({ width, height }) => `${width}x${height}`,
};

const inputFile: Kind<string> = { ...someText, expects: 'a path', file: 'input' };

/** The library takes the thing itself too. */
const fileOr = <Value>(test: (value: unknown) => boolean, what: string): Kind<string | Value> => ({
  schema: v.custom<string | Value>((value) => typeof value === 'string' || test(value)),
  expects: `a path or ${what}`,
});

const browserFlags: Kind<string[]> = {
  schema: v.array(v.pipe(v.string(), v.startsWith('-'))),
  expects: 'a list of flags, such as ["--lang=de"]',
  parse: (text, earlier = []) => [...earlier, text.trim().replace(/^(?!-)/, '--')],
};

/** A timer takes no more. */
const MOST_MS = 2 ** 31 - 1;
/** A client that waits longer has given up. */
const MOST_TOOL_MS = 600_000;

export const FRAME_TIMEOUT_MS = 10_000;

export const RECORD_DESCRIPTION = 'Record a page in a browser';

/** For the command, the library and the tool. */
export const RECORD_OPTIONS = {
  page: { kind: someText, description: 'an address, such as localhost:5173, or an HTML file', required: true },
  output: { ...captureOutputOption, library: { required: false } },
  frames: { kind: wholeNumber(1), placeholder: 'count', description: 'how many frames to record', default: 1 },
  fromLoad: {
    kind: toggle,
    description: "record from the page's first call, not from a snapshot in mid-run",
    default: false,
  },
  wait: {
    kind: duration('ms', [0, MOST_MS]),
    placeholder: 'ms',
    description: 'how many milliseconds the page runs after it has loaded, before the snapshot',
    default: 1000,
    tool: { kind: wholeNumber(0, MOST_TOOL_MS) },
  },
  timeout: {
    kind: duration('ms', [1, MOST_MS]),
    placeholder: 'ms',
    description: `how many milliseconds to wait for each frame (default: ${FRAME_TIMEOUT_MS}, and a minute more while the page or the GPU is busy)`,
    tool: { kind: wholeNumber(1, MOST_TOOL_MS) },
  },
  viewport: {
    kind: viewportSize,
    placeholder: 'size',
    description: "the window's size",
    default: { width: 1280, height: 720 },
  },
  scale: { kind: amount('x|×', [0.1, 10]), placeholder: 'ratio', description: 'the device pixel ratio', default: 1 },
  stacks: { kind: toggle, description: "keep each call's JavaScript stack", default: false },
  usedOnly: {
    kind: toggle,
    description: 'leave out the textures and programs that the frames do not use, which is quicker on a large page',
    default: false,
  },
  storageState: {
    kind: inputFile as Kind<string | object>,
    placeholder: 'file',
    description: "cookies and storage to begin with, in Playwright's format",
    library: { kind: fileOr((value) => typeof value === 'object' && value !== null, 'an object') },
  },
  before: {
    kind: inputFile as Kind<string | Before>,
    placeholder: 'file',
    description: 'a JavaScript module to run, whose default export gets the Playwright page once it has loaded',
    library: { kind: fileOr((value) => typeof value === 'function', 'a function') },
  },
  ignoreHttpsErrors: { kind: toggle, description: "accept any certificate, such as a development server's own" },
  headed: {
    kind: toggle,
    description: 'show the window; in a terminal, this implies --on-key',
    tool: { description: 'show the window' },
  },
  onKey: {
    kind: toggle,
    description: 'let the user get to the right place in the window, and record when they press F9',
  },
  connect: {
    kind: someText,
    placeholder: 'address',
    description: 'record in a new tab of a Chrome that runs with --remote-debugging-port, with its logins',
  },
  browserArg: {
    kind: browserFlags,
    placeholder: 'flag',
    description: 'a flag for the browser; it may be repeated',
    tool: { description: 'flags for the browser' },
  },
  draftExtensions: {
    kind: toggle,
    description: "offer the page WebGL's draft extensions, such as those for a base vertex",
    tool: false,
  },
} as const;

export type RecordAsk = Asked<typeof RECORD_OPTIONS>;
