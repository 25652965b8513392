import type { Command } from 'commander';
import type { Picture } from '../../core/format/picture.ts';
import {
  answerWithCaveats,
  caveatLines,
  lacksOf,
  linesWithCaveats,
  prepareChoice,
  withCaveats,
} from '../../questions/definition/caveats.ts';
import type { AnyAsked, AnyDefinition, Question, Terminal } from '../../questions/definition/question.ts';
import { jsonOf } from '../../questions/definition/question.ts';
import { encodePng } from '../../questions/formatting/png.ts';
import { localPath } from '../local-path.ts';
import { progressTeller } from '../output/progress.ts';
import { withFilesReady, writeAnswer } from '../output/question-files.ts';
import { jsonArrayLines, printJson, printLines, printPieces, tell } from '../output/terminal.ts';
import { writeWhole } from '../output/write-file.ts';
import type { OpenedCapture } from '../replay-host/opened-capture.ts';
import { watched } from '../watching.ts';
import type { SharedFlags } from './flags.ts';
import { addCommand, addOptions, softwareFlag } from './flags.ts';
import { readCapture } from './read-capture.ts';
import { exitOnSignals } from './signals.ts';

function print(
  wantsJson: boolean,
  caveats: string[],
  json: () => unknown,
  lines: () => Iterable<string> | undefined,
): Promise<void> {
  const text = wantsJson ? undefined : lines();
  if (text) return printLines(linesWithCaveats(text, caveats));
  const value = json() as object;
  if (!(Symbol.iterator in value)) return printJson(withCaveats(value, caveats));
  // A list has no place for them.
  caveatLines(caveats).forEach(tell);
  return Array.isArray(value) ? printJson(value) : printLines(jsonArrayLines(value as Iterable<unknown>));
}

function answerNo(): void {
  process.exitCode = 1;
}

async function savePicture(path: string, picture: Picture | string): Promise<void> {
  if (typeof picture === 'string') tell(`${path} was not written: ${picture}.`);
  else await writeWhole(path, encodePng(picture));
}

async function printAnswer(
  definition: AnyDefinition,
  opened: OpenedCapture,
  asked: AnyAsked,
  wantsJson: boolean,
): Promise<void> {
  const { answer, caveats } = await answerWithCaveats(definition, opened, asked);
  if (definition.isNo?.(answer, asked)) answerNo();
  const png = asked.png ?? asked.output;
  if (definition.picture && typeof png === 'string') await savePicture(png, definition.picture(answer));
  const written = await writeAnswer(definition, answer, asked);
  const circumstances = { capture: opened.capture, file: opened.file, asked, writtenBytes: written?.bytes ?? 0 };
  await print(
    wantsJson,
    caveats,
    () => (written ? { ...(jsonOf(definition, answer) as object), ...written } : jsonOf(definition, answer)),
    () => definition.text?.(answer, circumstances),
  );
}

async function run(definition: AnyDefinition, path: string, given: AnyAsked, flags: SharedFlags): Promise<void> {
  const opened = await readCapture(path, flags);
  const asked = await withFilesReady(definition.options, given, path, (other) => readCapture(other));
  // Work that never pauses would put off a signal that has a listener.
  if (definition.needsBrowser || definition.writes) exitOnSignals();
  const wantsJson = flags.json === true;
  const terminal: Terminal = {
    wantsJson,
    columns: process.stdout.columns,
    answer: (question) => printAnswer(question?.definition ?? definition, opened, asked, wantsJson),
    print: async (json, lines) =>
      print(
        wantsJson,
        definition.needsBrowser ? await lacksOf(opened) : [],
        () => json,
        () => lines,
      ),
    printPieces,
    tell,
    write: writeWhole,
    answerNo,
  };
  await prepareChoice(opened, definition.options, asked);
  await opened.keepOpen(() => definition.command?.run?.(opened, asked, terminal) ?? terminal.answer());
}

export function addQuestionCommand(program: Command, { definition }: Question): void {
  const { name, description, options, positional, needsBrowser } = definition;
  const command = addCommand(program, definition.command?.name ?? name, description).argument('<file>', 'a capture');
  const readOptions = addOptions(command, options, positional);
  if (needsBrowser) command.addOption(softwareFlag());
  if (definition.command?.help) command.addHelpText('after', definition.command.help);
  command.action((path: string) =>
    watched({ onProgress: progressTeller() }, () => run(definition, localPath(path), readOptions(), command.opts())),
  );
}
