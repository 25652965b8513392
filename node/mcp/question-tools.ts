import { z } from 'zod';
import { textMatcher } from '../../analysis/calls/call-search.ts';
import { callJson, callText, stackOf } from '../../analysis/calls/calls.ts';
import { infoOf } from '../../analysis/calls/info.ts';
import { ruleNames } from '../../questions/choosing/rules.ts';
import { meshPage } from '../../questions/formatting/mesh-page.ts';
import * as ask from '../questions/replay.ts';
import * as tape from '../questions/tape.ts';
import type { Shelf } from './capture-cache.ts';
import { pageFields, pageOf, pageOfList } from './paging.ts';
import { type AddTool, call, context, draw, file, whole } from './tool.ts';

/** Of a list within an answer, where the first few tell the story. */
const MOST_LISTED = 20;

export function addQuestionTools(add: AddTool, shelf: Shelf): void {
  add('info', {
    description: 'Summarise a capture: its page, frames, calls, draws, contexts, and notes on what it lacks.',
    input: { file },
    answer: async (input) => infoOf((await shelf.open(input.file)).capture),
  });

  add('calls', {
    description:
      "List the page's WebGL calls with their arguments, the GL error that each raised, and its stack if recorded. Paged.",
    input: {
      file,
      search: z
        .string()
        .optional()
        .describe('Only calls that have all of these words, such as "draw", "buffer#3" or "INVALID"; -word excludes'),
      frame: whole.optional().describe('Only the calls of this frame'),
      errors: z.boolean().default(true).describe('False leaves out the errors, and so needs no browser'),
      ...pageFields(100),
    },
    async answer({ search, frame, ...input }) {
      const opened = await shelf.open(input.file);
      const { capture } = opened;
      const errors = input.errors ? await ask.callErrors(opened) : new Map<number, string>();
      const fits = search ? textMatcher(search) : undefined;
      const found = Uint32Array.from(Array(capture.callCount).keys()).filter(
        (index) =>
          (frame === undefined || capture.frameOf(index) === frame) &&
          (!fits || fits(`${callText(capture, index)} ${errors.get(index) ?? ''}`)),
      );
      const callAt = (index: number) => ({
        ...callJson(capture, index, errors.get(index)),
        stack: stackOf(capture, index),
      });
      return pageOf('calls', found.length, (n) => callAt(found[n]), input);
    },
  });

  add('state', {
    description:
      'The GL state just after a call: buffers, vertex array, program, uniforms, textures, framebuffers, settings.',
    input: { file, call, context },
    answer: async (input) => tape.state((await shelf.open(input.file)).capture, input),
  });

  add('verify', {
    description:
      'Replay a capture, and say whether that gives exactly what the page showed and read back. Its GL errors are paged.',
    input: { file, ...pageFields(50) },
    async answer(input) {
      const { errors, ...verification } = await ask.verify(await shelf.open(input.file));
      return { ...verification, ...pageOfList('errors', errors, input) };
    },
  });

  add('check', {
    description:
      'List the mistakes and the waste in a capture, errors first. "cause" is the call to change, and "times" how often it shows. Paged.',
    input: { file, ignore: z.array(z.string()).default([]).describe('Rules to leave out'), ...pageFields(20) },
    async answer(input) {
      const ignore = ruleNames(input.ignore.join());
      const { findings, ignored } = await ask.check(await shelf.open(input.file), ignore);
      const short = findings.map((each) => ({
        ...each,
        calls: each.calls.slice(0, MOST_LISTED),
        times: each.calls.length,
      }));
      return { ignored, ...pageOfList('findings', short, input) };
    },
  });

  add('explain', {
    description: 'Say why a draw left nothing on screen, with the call to change, or in how many pixels it shows.',
    input: { file, call: draw },
    answer: async (input) => ask.explain(await shelf.open(input.file), input.call),
  });

  add('mesh', {
    description:
      "One draw's vertices in the order of drawing: the vertex shader's inputs and outputs, the primitives, the pointers and the problems. Paged by row.",
    input: {
      file,
      call: draw,
      instance: whole.optional().describe('This instance (default: 0)'),
      subDraw: whole.optional().describe('Only this draw of a multi-draw'),
      ...pageFields(30),
    },
    async answer(input) {
      const opened = await shelf.open(input.file);
      return ask.mesh(opened, input, (inspection, replay) => meshPage(opened.capture, inspection, replay, input));
    },
  });
}
