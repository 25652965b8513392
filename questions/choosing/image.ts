import * as v from 'valibot';
import { FACES, levelsOf, objectTitle } from '../../analysis/images/draw-images.ts';
import * as GL from '../../core/api/gl.ts';
import type { Capture } from '../../core/format/capture.ts';
import { factsAt, type ImageFacts, type ImageRef, refOfAttachment } from '../../core/state/image-ref.ts';
import type { FramebufferObject, GlObject } from '../../core/state/model/objects.ts';
import type { Aspect } from '../../core/state/rules/paints.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import type { Steps } from '../../core/steps/steps.ts';
import type { Kind } from '../definition/kinds.ts';
import { oneOf, wholeNumber } from '../definition/kinds.ts';
import type { Asked } from '../definition/options.ts';
import type { AskedCall } from './call.ts';
import { chooseCall, cursorAt } from './call.ts';

export const IMAGE_HELP = 'a texture, renderbuffer or framebuffer by its id (12, texture#12) or label, or "canvas"';
const POINTS = { depth: GL.DEPTH_ATTACHMENT, stencil: GL.STENCIL_ATTACHMENT };

export const imageName: Kind<string | number> = {
  schema: v.union([v.string(), v.pipe(v.number(), v.integer())]),
  expects: 'an id or a label',
  parse: (text) => text,
};

const number = { kind: wholeNumber(0), placeholder: 'number' };

/** They choose one image of an object. */
export const partOptions = {
  level: { ...number, description: 'this mipmap level (default: the first)' },
  layer: { ...number, description: 'this layer of an array or 3D texture (default: 0)' },
  face: { kind: oneOf(FACES), description: `this face of a cube map: ${FACES.join(' ')}`, conflicts: 'layer' },
  attachment: { ...number, description: 'this colour attachment of a framebuffer (default: 0)' },
  aspect: {
    kind: oneOf(['color', 'depth', 'stencil']),
    description: 'color, depth or stencil (default: the first that it has)',
  },
};

type ImageChoice = AskedCall & Asked<typeof partOptions>;

export interface ChosenImage {
  call: number;
  image: ImageRef & { aspect: Aspect };
  facts: ImageFacts;
}

const hasImages = ({ kind }: GlObject): boolean => ['texture', 'renderbuffer', 'framebuffer'].includes(kind);

/** Undefined is the canvas. A name may be pasted as gltape prints it, with the label after the id. */
function objectNamed({ capture, objects }: StateCursor, given: string, call: number): GlObject | undefined {
  const name = given.trim();
  if (/^canvas$/i.test(name)) return undefined;
  const [, kind, id] = /^(?:([a-z]*)#)?(\d+)(?: ".*")?$/i.exec(name) ?? [];
  const labelled = (): GlObject[] => {
    const all = [...objects.values()].filter((each) => hasImages(each) && capture.ref(each.id)?.label?.trim() === name);
    // An engine's render target gives one name to its texture and to its framebuffers.
    const textures = all.filter((each) => each.kind === 'texture');
    return textures.length === 1 ? textures : all;
  };
  const found = id ? [objects.get(Number(id)) ?? []].flat() : labelled();
  const [object] = found;
  if (!object)
    throw new Error(`There is no image "${name}" at call ${call}; \`gltape texture\` with only the file lists them.`);
  if (found.length > 1)
    throw new Error(
      `"${name}" is the label of ${found.map((each) => `${each.kind}#${each.id}`).join(' and ')}; give one by its id.`,
    );
  if (kind && kind.toLowerCase() !== object.kind.toLowerCase())
    throw new Error(`There is no ${name}: that id is ${objectTitle(capture, object.id)}.`);
  if (!hasImages(object)) throw new Error(`${objectTitle(capture, object.id)} holds no image.`);
  return object;
}

function attachedTo(
  capture: Capture,
  { id, attachments }: FramebufferObject,
  context: number,
  options: ImageChoice,
): ImageRef {
  const at = (aspect: Aspect) =>
    aspect === 'color'
      ? attachments.get(GL.COLOR_ATTACHMENT0 + (options.attachment ?? 0))?.value
      : (attachments.get(POINTS[aspect])?.value ?? attachments.get(GL.DEPTH_STENCIL_ATTACHMENT)?.value);
  const aspect =
    options.aspect ?? (options.attachment === undefined && !at('color') && at('depth') ? 'depth' : 'color');
  const attachment = at(aspect);
  if (attachment) return refOfAttachment(context, attachment, aspect);
  const missing = aspect === 'color' ? `colour attachment ${options.attachment ?? 0}` : `${aspect} attachment`;
  throw new Error(`${objectTitle(capture, id)} has no ${missing} at that call.`);
}

/** Checks the options against the state model, so that a mistake is named before a browser starts. */
export function* chooseImage(capture: Capture, name: string | number, options: ImageChoice): Steps<ChosenImage> {
  const chosen = chooseCall(capture, options);
  const { call } = chosen;
  const cursor = yield* cursorAt(capture, call);
  const object = objectNamed(cursor, String(name), call);
  const context = object?.owner ? cursor.contexts.indexOf(object.owner) : chosen.context;
  if (options.attachment !== undefined && object?.kind !== 'framebuffer')
    throw new Error(`--attachment is for a framebuffer, not for ${objectTitle(capture, object?.id ?? 0)}.`);
  const base: ImageRef =
    object?.kind === 'framebuffer'
      ? attachedTo(capture, object, context, options)
      : { context, object: object?.id ?? 0 };
  const title = base.object ? objectTitle(capture, base.object) : 'The canvas';
  const levels = levelsOf(cursor, base.object);
  const level = options.level ?? base.level ?? levels[0];
  const layer = options.face ? FACES.indexOf(options.face) : (options.layer ?? base.layer ?? 0);
  if (levels.length > 0 && !levels.includes(level))
    throw new Error(`${title} has no level ${level}: it has ${levels.join(', ')}.`);
  const facts = factsAt(cursor, { ...base, level, layer }) ?? factsAt(cursor, { ...base, level, layer: 0 });
  if (!facts) throw new Error(`${title} has no image at call ${call}.`);
  if (options.face && facts.target !== GL.TEXTURE_CUBE_MAP)
    throw new Error(`--face is for a cube map, and ${title} is none.`);
  if (layer >= facts.layers) throw new Error(`${title} has no layer ${layer}: its last is ${facts.layers - 1}.`);
  const aspect = options.aspect ?? base.aspect ?? facts.aspects[0];
  if (!facts.aspects.includes(aspect))
    throw new Error(`${title} has no ${aspect}: it has ${facts.aspects.join(' and ')}.`);
  return { call, image: { ...base, level, layer, aspect }, facts };
}

export function checkPixel({ width, height }: ImageFacts, x: number, y: number): void {
  if (x >= width || y >= height) throw new Error(`The image is ${width}×${height}, so it has no pixel ${x}, ${y}.`);
}
