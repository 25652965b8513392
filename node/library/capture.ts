import { isArrayBuffer, isUint8Array } from 'node:util/types';
import * as questions from '../../questions/all-questions.ts';
import type { CaptureSource } from '../../questions/definition/question.ts';
import { shown } from '../check-options.ts';
import type { ReplaySettings } from '../replay-host/opened-capture.ts';
import { OpenedCapture } from '../replay-host/opened-capture.ts';
import type { LibraryCapture } from './library-capture.ts';
import { methodFor } from './question-method.ts';

const behind = new WeakMap<object, OpenedCapture>();

/** What stands behind one of the library's captures. Any other value has nothing. */
export const openedBehind = (value: unknown): OpenedCapture | undefined => behind.get(value as object);

async function openSource(source: CaptureSource, settings: ReplaySettings): Promise<OpenedCapture> {
  if (isUint8Array(source)) return new OpenedCapture(source, settings);
  if (isArrayBuffer(source)) return new OpenedCapture(new Uint8Array(source), settings);
  const name = typeof source === 'string' ? source : source?.href;
  if (typeof name !== 'string')
    throw new TypeError(`A capture is a path or its bytes, and ${shown(source)} is neither.`);
  if (/^https?:\/\//i.test(name)) throw new TypeError(`${name} is no file: fetch it, and pass its bytes.`);
  return OpenedCapture.read(name, settings);
}

export async function captureFrom(source: CaptureSource, settings: ReplaySettings): Promise<LibraryCapture> {
  const opened = await openSource(source, settings);
  const openOther = async (other: unknown): Promise<OpenedCapture> =>
    openedBehind(other) ?? openSource(other as CaptureSource, settings);
  const methods = Object.values(questions).map((question) => [question.name, methodFor(question, opened, openOther)]);
  const made = { ...Object.fromEntries(methods), close: () => opened.close() };
  // A test's report prints a capture, and should not list its bytes.
  Object.defineProperty(made, 'file', { value: opened.file });
  behind.set(made, opened);
  return made;
}
