import { Command } from 'commander';
import { description, version } from '../../package.json';
import * as questions from '../../questions/all-questions.ts';
import { tell } from '../output/terminal.ts';
import { addMcp } from './mcp.ts';
import { addOpen } from './open.ts';
import { addQuestionCommand } from './question-command.ts';
import { addRecord } from './record.ts';

export function asSentence(text: string): string {
  return /[.?!]\)?$/.test(text) ? text : `${text}.`;
}

function explainUsage(message: string): void {
  const text = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  tell(`${asSentence(text.trim().replaceAll('\n', ' '))} See --help.`);
}

/** It throws where commander would exit. */
export function createProgram(): Command {
  const program = new Command('gltape')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: explainUsage })
    .addHelpText('after', '\nExit codes: 0 fine; 1 it ran, and the answer is no; 2 it could not run.');
  addRecord(program);
  addOpen(program);
  for (const question of Object.values(questions)) addQuestionCommand(program, question);
  addMcp(program);
  return program;
}
