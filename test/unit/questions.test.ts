import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command } from 'commander';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { createProgram } from '../../node/cli/program.ts';
import { addQuestionCommand } from '../../node/cli/question-command.ts';
import { methodFor } from '../../node/library/question-method.ts';
import { allTools } from '../../node/mcp/all-tools.ts';
import { pageOf } from '../../node/mcp/paging.ts';
import { toolFor } from '../../node/mcp/question-tool.ts';
import { callTool, listingOf } from '../../node/mcp/tool.ts';
import { OpenedCapture } from '../../node/replay-host/opened-capture.ts';
import * as questions from '../../questions/all-questions.ts';
import { optionsIn } from '../../questions/definition/options.ts';
import released from '../fixtures/released-interface.json';
import { projectRoot } from '../support/server.ts';

const FILE = join(projectRoot, 'test/fixtures/formats/version-1.gltape');
const SHELLS = ['command', 'library', 'tool'] as const;

const open = (path) => OpenedCapture.read(path, { lendBrowser: () => Promise.reject(new Error('No browser here.')) });

afterEach(() => vi.restoreAllMocks());

/** A value that fits a JSON Schema, and is not its default. `place` keeps two options' numbers apart. */
function sampleOf(schema, place) {
  const [{ type, properties, enum: words, const: only }] = schema.anyOf ?? [schema];
  if (only ?? words) return only ?? words.at(-1);
  if (type === 'object') return Object.fromEntries(Object.keys(properties).map((key, n) => [key, n + 3]));
  return { boolean: !schema.default, integer: 7 + place, number: 2.5, string: 'words', array: ['gl-error'] }[type];
}

const typed = (value) => (typeof value === 'object' ? Object.values(value).join() : String(value));

/** The question in each shell, with an answer that only notes what reached it. Each shell gives that, or throws. */
function shellsOf({ name, definition }) {
  const { description, options, positional = [], needsBrowser } = definition;
  let reached: unknown;
  const answer = (_, asked) => {
    reached = asked;
    return {};
  };
  const question = {
    name,
    definition: { name, description, options, positional, needsBrowser, answer, text: () => [] },
  };
  const tool = toolFor(question, open);
  const placed = (given) => positional.map((option) => given[option]);
  const named = (given) => Object.entries(given).filter(([option]) => !positional.includes(option));
  const ask = {
    async command(given) {
      const program = new Command().exitOverride().configureOutput({ outputError() {} });
      addQuestionCommand(program, question);
      const words = named(given).flatMap(([option, value]) => {
        const { description: about } = optionsIn('command', options)[option];
        const flag = program.commands[0].options.find((each) => each.description === about);
        return flag.required ? [flag.long, typed(value)] : [flag.long];
      });
      await program.parseAsync([name, FILE, ...placed(given).map(typed), ...words], { from: 'user' });
    },
    async library(given) {
      await methodFor(question, await open(FILE), open)(...placed(given), Object.fromEntries(named(given)));
    },
    async tool(given) {
      const { isError, content } = await callTool(tool, { file: FILE, ...given });
      if (isError) throw new Error(content[0].text);
    },
  };
  const { properties } = listingOf(tool).inputSchema;
  const sample = (option) => {
    const { file } = options[option].kind;
    if (file)
      return file === 'capture' ? FILE : join(tmpdir(), name === 'export' ? 'unwritten.html' : 'unwritten.gltape');
    return sampleOf(properties[option], Object.keys(options).indexOf(option));
  };
  const needed = (shell) =>
    Object.entries(optionsIn(shell, options))
      .filter(([option, { required }]) => required || positional.includes(option))
      .map(([option]) => [option, sample(option)]);
  return {
    sample,
    async reach(shell, given) {
      reached = undefined;
      await ask[shell]({ ...Object.fromEntries(needed(shell)), ...given });
      return reached;
    },
  };
}

describe.each(Object.values(questions))('$name', (question) => {
  const { name, options, needsBrowser } = question.definition;
  const shared = Object.keys(options).filter((option) => SHELLS.every((shell) => options[option][shell] !== false));
  const { sample, reach } = shellsOf(question);

  test.for(shared)('%s reaches the answer alike from the command, the method and the tool', async (option) => {
    const value = sample(option);
    for (const shell of SHELLS) {
      const reached = (await reach(shell, { [option]: value }))[option];
      if (options[option].kind.file) expect(reached.capture.callCount, shell).toBe(28);
      else expect(reached, shell).toEqual(value);
    }
  });

  test.for(shared.filter((option) => !options[option].kind.file))('a wrong %s is refused by name', async (option) => {
    for (const shell of ['library', 'tool'])
      await expect(reach(shell, { [option]: [null] }), shell).rejects.toThrow(`${option} must be `);
    const refusesSomeText = options[option].kind.parse && sample(option) !== 'words';
    if (refusesSomeText)
      await expect(reach('command', { [option]: '1..2' })).rejects.toThrow(/1\.\.2[^']*' is invalid/);
  });

  test('an option that it lacks is refused', async () => {
    await expect(reach('tool', { cal: 1 })).rejects.toThrow(`${name} has no option cal: it has file`);
    if (Object.keys(optionsIn('library', options)).length > 0)
      await expect(reach('library', { cal: 1 })).rejects.toThrow(`${name}() has no option cal`);
  });

  if (!needsBrowser)
    test('it answers at once, with no browser', async () => {
      expect(question.definition.answer(await open(FILE), await reach('command', {}))).not.toBeInstanceOf(Promise);
    });
});

describe('what was released is still there', () => {
  const containing = (names) => expect.arrayContaining(names.split(' ').filter(Boolean));

  test.for(Object.entries(released.commands))('the command %s', ([name, flags]) => {
    const { options } = createProgram().commands.find((command) => command.name() === name);
    expect(options.flatMap(({ short, long }) => [short, long])).toEqual(containing(flags));
  });

  test.for(Object.entries(released.tools))('the tool %s', ([name, inputs]) => {
    const { inputSchema } = listingOf(allTools({}).find((tool) => tool.name === name));
    expect(Object.keys(inputSchema.properties)).toEqual(containing(inputs));
  });

  test.for(Object.entries(released.methods))('the method %s', ([name, options]) => {
    const { definition } = Object.values(questions).find((question) => question.name === name);
    expect(Object.keys(optionsIn('library', definition.options))).toEqual(containing(options));
  });
});

describe('the command', () => {
  test('has --json and --browser everywhere', () => {
    for (const command of createProgram().commands)
      expect(command.helpInformation(), command.name()).toMatch(/--json .*--browser <path> /s);
  });

  test.for([
    ['record a -o b --arm --frames 2', /--arm.*cannot be used with.*--frames/],
    ['record a -o b --seconds -1', /a number from 0\.01 to 3600/],
    ['record a -o b --viewport 800', /a width and a height, such as 800x600/],
    ['open --port 65536', /a whole number from 0 to 65535/],
    ['trim a -o b --seconds soon', /a number from 0 to 86400/],
    ['state a --call -2', /a whole number from 0/],
    ['texture a b --range 1,1', /two different numbers/],
    ['texture a b --face +x --layer 1', /--face.*cannot be used with.*--layer/],
    ['check a --ignore viewport-stale', /the nearest is stale-viewport/],
    ['check a --fail-on fatal', /error, warning or advice/],
    ['picture a', /Required option '--png <file>'/],
  ])('refuses %s', async ([words, sentence]) => {
    const told = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    await expect(createProgram().parseAsync(words.split(' '), { from: 'user' })).rejects.toMatchObject({ exitCode: 1 });
    expect(told.mock.calls).toEqual([[expect.stringMatching(sentence)]]);
  });
});

describe("a tool's page", () => {
  test('cuts several lists at the same places', () => {
    const json = { name: 'kept', long: [0, 1, 2, 3, 4], short: ['a', 'b', 'c'] };
    const pageFrom = (from) => pageOf(json, ['long', 'short'], { from, limit: 2 });
    expect(pageFrom(2)).toEqual({ name: 'kept', total: 5, from: 2, next: 4, long: [2, 3], short: ['c'] });
    expect(pageFrom(4)).toEqual({ name: 'kept', total: 5, from: 4, long: [4], short: [] });
    expect(() => pageFrom(6)).toThrow('from is 6, and the list has only 5 items.');
  });

  test('ends at 30,000 characters, but has one entry however long', () => {
    const list = ['a'.repeat(40_000), 'b'.repeat(14_000), 'c'.repeat(14_000), 'd'.repeat(14_000)];
    expect([0, 1].map((from) => pageOf({ list }, ['list'], { from, limit: 9 }).next)).toEqual([1, 3]);
  });
});
