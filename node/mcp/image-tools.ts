import { z } from 'zod';
import { markedPicture } from '../../analysis/diff/pictures.ts';
import { differenceJson, VALUE_GROUPS, verdictOf } from '../../analysis/diff/summary.ts';
import { CHANNEL_CHOICES } from '../../analysis/images/display.ts';
import { FACES } from '../../analysis/images/draw-images.ts';
import { IMAGE_HELP } from '../../questions/choosing/image.ts';
import { pixelHistory, pixelJson } from '../../questions/pixel.ts';
import { listedImageJson, listImages, readTexture, textureJson } from '../../questions/texture.ts';
import type { DiffAnswer } from '../questions/answers.ts';
import * as ask from '../questions/replay.ts';
import type { Shelf } from './capture-cache.ts';
import { pageFields, pageOfList } from './paging.ts';
import { type AddTool, call, context, file, Illustrated, maxSize, pathField, whole } from './tool.ts';

const image = z.union([z.string(), whole]).transform(String).describe(IMAGE_HELP);
const imageFields = {
  call,
  context,
  level: whole.optional().describe('A mipmap level'),
  layer: whole.optional().describe('A layer of an array or 3D texture'),
  face: z.enum(FACES).optional().describe('A face of a cube map'),
  attachment: whole.optional().describe('A colour attachment of a framebuffer'),
  aspect: z.enum(['color', 'depth', 'stencil']).optional(),
};

export function addImageTools(add: AddTool, shelf: Shelf): void {
  add('picture', {
    description: 'A PNG of the canvas just after a call. Multiply a place in it by "shown.scale" to get its pixel.',
    input: { file, call, context, maxSize },
    async answer(input) {
      const picture = await ask.picture(await shelf.open(input.file), input);
      const { pixels: _, ...facts } = picture;
      return new Illustrated(facts, picture, input.maxSize);
    },
  });

  add('images', {
    description:
      'List the textures, render targets and canvas at a call, and which of them it reads and writes. Paged.',
    input: { file, call, context, ...pageFields(50) },
    async answer(input) {
      const { images, ...moment } = listImages((await shelf.open(input.file)).capture, input);
      return { ...moment, ...pageOfList('images', images.map(listedImageJson), input) };
    },
  });

  add('texture', {
    description: "A PNG of a texture, render target or depth buffer just after a call, with each channel's range.",
    input: {
      file,
      image,
      ...imageFields,
      channels: z.enum(CHANNEL_CHOICES).optional().describe('What the picture shows (default: rgba)'),
      fit: z.boolean().optional().describe('Show the least value as black and the greatest as white'),
      at: z.object({ x: whole, y: whole }).optional().describe("Give this texel's exact value too"),
      maxSize,
    },
    async answer({ fit, at, ...input }) {
      const read = await readTexture(await shelf.open(input.file), input.image, {
        ...input,
        range: fit ? 'fit' : undefined,
        at: at && [at.x, at.y],
      });
      return new Illustrated({ ...textureJson(read), range: read.range }, read.shown(), input.maxSize);
    },
  });

  add('pixel', {
    description:
      'List every call that touched one pixel: its colour before and after, and which test rejected a draw. Paged.',
    input: { file, x: whole, y: whole, image: image.optional(), ...imageFields, ...pageFields(50) },
    async answer(input) {
      const { events, ...place } = pixelJson(await pixelHistory(await shelf.open(input.file), input.x, input.y, input));
      return { ...place, ...pageOfList('events', events, input) };
    },
  });

  add('diff', {
    description:
      'What differs between two captures, or two draws: state, uniforms, buffers, textures, calls and pixels, with the differing pixels in red. Paged.',
    input: {
      file,
      other: pathField('The capture to compare it with, side b. Left out, give call and withCall').optional(),
      call: whole.optional().describe('Compare this draw of file alone'),
      withCall: whole.optional().describe('The draw to compare it with (default: the same index of other)'),
      maxSize,
      ...pageFields(30),
    },
    async answer(input) {
      const other = input.other === undefined ? undefined : await shelf.open(input.other);
      const difference = await ask.diff(await shelf.open(input.file), other, input);
      const { same, differingCalls, pictures } = differenceJson(difference) as DiffAnswer;
      const groups = [...VALUE_GROUPS.map(([group]) => group), 'calls' as const];
      const entries = groups.flatMap((group) => difference[group].map((entry) => ({ group, ...entry })));
      const json = {
        same,
        verdict: verdictOf(difference),
        differingCalls,
        pictures,
        ...pageOfList('differences', entries, input),
      };
      const marked = input.from === 0 && difference.pictures.map(markedPicture).find(Boolean);
      return marked ? new Illustrated(json, marked, input.maxSize) : json;
    },
  });
}
