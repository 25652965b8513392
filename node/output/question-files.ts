// The files that a question's options name, for the command and the tools.
import { stat } from 'node:fs/promises';
import type { Kind } from '../../questions/definition/kinds.ts';
import type { Options } from '../../questions/definition/options.ts';
import type { AnyAsked, AnyDefinition, ReplayableCapture } from '../../questions/definition/question.ts';
import { prepareOutput, writeWhole } from './write-file.ts';

/** Opens each other capture in the place of its path, and finds a bad output before the slow work. */
export async function withFilesReady(
  options: Options,
  given: AnyAsked,
  input: string,
  open: (path: string) => Promise<ReplayableCapture>,
): Promise<AnyAsked> {
  const named = (file: Kind['file']): string[] =>
    Object.keys(options).filter((name) => options[name].kind.file === file && given[name] !== undefined);
  const asked = { ...given };
  for (const name of named('capture')) asked[name] = await open(given[name] as string);
  const inputs = [input, ...named('capture').map((name) => given[name] as string)];
  for (const name of named('output')) for (const each of inputs) await prepareOutput(given[name] as string, each);
  return asked;
}

/** Gives nothing for a question that writes no file. */
export async function writeAnswer(
  { writes }: AnyDefinition,
  answer: unknown,
  { output }: AnyAsked,
): Promise<{ file: string; bytes: number } | undefined> {
  if (!writes) return undefined;
  const [file, contents] = [output as string, writes(answer)];
  await writeWhole(file, contents);
  return { file, bytes: contents instanceof Uint8Array ? contents.length : (await stat(file)).size };
}
