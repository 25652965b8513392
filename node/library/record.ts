import { someText, toggle } from '../../questions/definition/kinds.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import type { Watching } from '../../questions/definition/watching.ts';
import { checkOptions, checkValue } from '../check-options.ts';
import { prepareOutput, writeWhole } from '../output/write-file.ts';
import { RECORD_OPTIONS, type RecordAsk } from '../recording/record-options.ts';
import { recordTarget } from '../recording/record-target.ts';
import { parseTarget } from '../recording/target.ts';
import { watched } from '../watching.ts';
import { WATCHING } from './question-method.ts';

/** Those of `gltape record`, which docs/recording.md explains. */
export interface RecordOptions extends Watching {
  /** A file to write the capture to as well. */
  output?: string;
  frames?: number;
  fromLoad?: boolean;
  wait?: number;
  timeout?: number;
  viewport?: { width: number; height: number };
  scale?: number;
  stacks?: boolean;
  usedOnly?: boolean;
  /** A file in Playwright's format, or what one holds. */
  storageState?: string | object;
  /** A function that gets the Playwright `Page` once it has loaded, or the path of a module that exports one. */
  // biome-ignore lint/suspicious/noExplicitAny: the caller's Playwright, and so its `Page`, may be of another version.
  before?: string | ((page: any) => unknown);
  ignoreHttpsErrors?: boolean;
  headed?: boolean;
  onKey?: boolean;
  connect?: string;
  browserArg?: string[];
  draftExtensions?: boolean;
  /** The browser's program. Left out, it is found. */
  browser?: string;
  software?: boolean;
}

const { page: PAGE, ...OWN } = optionsIn('library', RECORD_OPTIONS);
const CHECKS = { ...OWN, ...WATCHING, browser: { kind: someText }, software: { kind: toggle } };

export async function recordBytes(page: string, options?: RecordOptions): Promise<Uint8Array> {
  const target = parseTarget(checkValue('The page', PAGE.kind, page) as string);
  const { signal, onProgress, output, ...asked } = checkOptions('record()', options, CHECKS);
  if (output) await prepareOutput(output, 'file' in target ? target.file : undefined);
  const { file } = await watched({ signal, onProgress }, () => recordTarget(target, asked as RecordAsk));
  if (output) await writeWhole(output, file);
  return file;
}
