// What each record reads and writes. It need not be perfect: a trim is proved by replay, and keeps more if that fails.

import { paints } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { SELECTING_SETTERS, WHOLE_SETTERS } from '../../core/api/setters.ts';
import { cached } from '../../core/collections/cached.ts';
import type { Data, Image, TapeRecord } from '../../core/format/records.ts';
import { BUFFER_TARGETS, type ContextState } from '../../core/state/model/context-state.ts';
import { boundBuffer } from '../../core/state/rules/buffers.ts';
import {
  bindingTargetOf,
  imageKey,
  imageTargetsOf,
  isCubeFace,
  isVolume,
  textureForImage,
} from '../../core/state/rules/texture-images.ts';
import { boundTexture } from '../../core/state/rules/textures.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { Effect } from './effect.ts';
import { addPaint, CANVAS_PARTS, pieceOfImage, readSource } from './paint-effects.ts';

/** What every picture depends on. */
export const CONTEXT_PART = 'context';

interface Step {
  effect: Effect;
  record: TapeRecord;
  /** Just before the record. */
  state: ContextState;
  cursor: StateCursor;
  /** For the arguments that are numbers or ids. */
  args: number[];
}

/** Reads the binding, and gives the id of the buffer that it has. */
function bufferAt({ effect, state }: Step, target: number): number | undefined {
  const isElements = target === GL.ELEMENT_ARRAY_BUFFER;
  effect.read(...(isElements ? ['vertex array', `elements ${state.vertexArray.value.id}`] : [`buffer ${target}`]));
  return boundBuffer(state, target)?.id;
}

function textureAt({ effect, state }: Step, target: number): number | undefined {
  effect.read('active unit', `unit ${state.activeUnit.value} ${bindingTargetOf(target)}`);
  return (textureForImage(state, target) ?? boundTexture(state, target))?.id;
}

function framebufferAt({ effect, state }: Step, target: number): string {
  const isRead = target === GL.READ_FRAMEBUFFER;
  effect.read(isRead ? 'read framebuffer' : 'draw framebuffer');
  return `framebuffer ${(isRead ? state.readFramebuffer : state.drawFramebuffer).value.id}`;
}

function bindBuffer(step: Step): void {
  const { effect, state, record, args } = step;
  const [target, second] = args;
  const buffer = args[record.fn.name === 'bindBuffer' ? 1 : 2];
  const object = step.cursor.objects.get(buffer);
  // The first binding decides what a buffer holds, and only the copy targets take both kinds.
  if (object?.kind === 'buffer' && object.holds === 'nothing') effect.change(`kind ${buffer}`);
  if (target === GL.COPY_READ_BUFFER || target === GL.COPY_WRITE_BUFFER) effect.read(`kind ${buffer}`);
  if (target === GL.ELEMENT_ARRAY_BUFFER) effect.read('vertex array').replace(`elements ${state.vertexArray.value.id}`);
  else effect.replace(`buffer ${target}`);
  if (target === GL.TRANSFORM_FEEDBACK_BUFFER) effect.change('feedback').read(`storage ${buffer}`);
  else if (record.fn.name !== 'bindBuffer') effect.replace(`uniform buffer ${second}`);
}

function uploadImage(step: Step): void {
  const { effect, state, record, args } = step;
  const { name, category } = record.fn;
  const [target, level] = args;
  const id = textureAt(step, target);
  if (category === 'copy') readSource(effect, state);
  else effect.read('pixel storage', `contents ${bufferAt(step, GL.PIXEL_UNPACK_BUFFER)}`);
  if (name.includes('Sub')) {
    const last = record.args.at(-1) as Image | null;
    const box = [...args.slice(0, name.endsWith('3D') ? 9 : 8), last?.width, last?.height].filter(Number.isFinite);
    return void effect.read(`storage ${id}`).replace(`contents ${id}`, `${name} ${box}`);
  }
  const images = textureForImage(state, target)?.images;
  const isAlone = images?.size === 1 && images.has(imageKey(target, level));
  const face = isCubeFace(target) ? target - GL.TEXTURE_CUBE_MAP_POSITIVE_X : 0;
  const piece = isVolume(target) ? `level ${level}` : pieceOfImage(level, face);
  effect.replace(`storage ${id}`, imageKey(target, level)).replace(`contents ${id}`, isAlone ? undefined : piece);
}

function generateMipmap(step: Step): void {
  const { effect, state, args } = step;
  const id = textureAt(step, args[0]);
  effect.read(`storage ${id}`, `contents ${id}`, `parameters ${id}`, 'settings').replace(`contents ${id}`, 'mipmaps');
  if ((boundTexture(state, args[0])?.images.size ?? 0) <= imageTargetsOf(args[0]).length)
    effect.change(`storage ${id}`);
}

/** Deleting an object unbinds it. A deleted texture or buffer that stays bound reads as none does. */
function deleteObject({ effect, state, args: [id] }: Step): void {
  if (id === 0) return;
  if (state.vertexArray.value.id === id) effect.replace('vertex array');
  for (const [part, { value }] of [
    ['draw framebuffer', state.drawFramebuffer],
    ['read framebuffer', state.readFramebuffer],
  ] as const) {
    if (value.id === id) effect.replace(part);
    const isAttached = [...value.attachments.values()].some((each) => each.value?.object.id === id);
    if (isAttached) effect.read(part).change(`framebuffer ${value.id}`);
  }
  for (const [unit, { sampler }] of state.units.entries())
    if (sampler.value?.id === id) effect.replace(`sampler ${unit}`);
  for (const [n, { value }] of state.buffers.entries())
    if (value?.id === id) effect.replace(`buffer ${BUFFER_TARGETS[n]}`);
}

function inVertexArray({ effect, state, args }: Step, piece: string): Effect {
  return effect.read('vertex array').replace(`attribute ${state.vertexArray.value.id} ${args[0]}`, piece);
}

/** By the pattern of a function's name. The first match counts. */
const RULES: [RegExp, (step: Step) => unknown][] = [
  [/^(@create|getExtension)$/, ({ effect }) => effect.change(CONTEXT_PART)],
  [
    /^@(present|resize)$/,
    ({ effect, record }) => {
      for (const part of [...CANVAS_PARTS, ...(record.fn.name === '@resize' ? ['canvas size'] : [])])
        effect.replace(part);
    },
  ],
  [/^(@colorSpace|drawingBufferStorage)$/, ({ effect }) => effect.change('canvas format')],
  [/^getUniformLocation$/, ({ effect, args }) => effect.read(`link ${args[0]}`)],
  [/^(@|create|get|is|check|validate|invalidate)|Query|Sync|Counter|Context$|^fl|^fin|^makeXR/, () => {}],
  [/^delete/, deleteObject],

  [/^bindBuffer/, bindBuffer],
  [
    /^bufferData$/,
    (step) => {
      const id = bufferAt(step, step.args[0]);
      step.effect.replace(`contents ${id}`).replace(`storage ${id}`);
    },
  ],
  [
    /^bufferSubData$/,
    (step) => {
      const range = `${step.args[1]} ${(step.record.args[2] as Data | null)?.byteLength}`;
      const id = bufferAt(step, step.args[0]);
      step.effect.read(`storage ${id}`).replace(`contents ${id}`, range);
    },
  ],
  [
    /^copyBufferSubData$/,
    (step) =>
      step.effect.read(`contents ${bufferAt(step, step.args[0])}`).change(`contents ${bufferAt(step, step.args[1])}`),
  ],
  [
    /^readPixels$/,
    (step) => {
      const id = bufferAt(step, GL.PIXEL_PACK_BUFFER);
      if (id) readSource(step.effect.read('pixel storage').change(`contents ${id}`), step.state);
    },
  ],
  [/^transformFeedbackVaryings$/, ({ effect, args }) => effect.replace(`program ${args[0]}`, 'varyings')],
  [/TransformFeedback$/, ({ effect }) => effect.read('program').change('feedback')],

  [/^bindVertexArray$/, ({ effect }) => effect.replace('vertex array')],
  [/ableVertexAttribArray$/, (step) => inVertexArray(step, 'enabled')],
  [/^vertexAttribDivisor$/, (step) => inVertexArray(step, 'divisor')],
  [
    /^vertexAttribI?Pointer$/,
    (step) =>
      inVertexArray(step, 'pointer')
        .read(`buffer ${GL.ARRAY_BUFFER}`)
        .replace(`pointer ${step.state.vertexArray.value.id} ${step.args[0]}`),
  ],
  [/^vertexAttrib/, ({ effect, args }) => effect.replace(`constant ${args[0]}`)],

  [/^activeTexture$/, ({ effect }) => effect.replace('active unit')],
  [
    /^bindTexture$/,
    ({ effect, state, args }) => effect.read('active unit').replace(`unit ${state.activeUnit.value} ${args[0]}`),
  ],
  [/^bindSampler$/, ({ effect, args }) => effect.replace(`sampler ${args[0]}`)],
  [/^texParameter/, (step) => step.effect.replace(`parameters ${textureAt(step, step.args[0])}`, step.args[1])],
  [/^samplerParameter/, ({ effect, args }) => effect.replace(`parameters ${args[0]}`, args[1])],
  [/^pixelStorei$/, ({ effect, args }) => effect.replace('pixel storage', args[0])],
  [/^texStorage/, (step) => step.effect.change(`storage ${textureAt(step, step.args[0])}`)],
  [/ex(Sub)?Image/, uploadImage],
  [/^generateMipmap$/, generateMipmap],

  [/^bindRenderbuffer$/, ({ effect }) => effect.replace('renderbuffer')],
  [
    /^renderbufferStorage/,
    ({
      effect,
      state: {
        renderbuffer: { value },
      },
    }) => effect.read('renderbuffer').replace(`storage ${value?.id}`).replace(`contents ${value?.id}`),
  ],
  [
    /^bindFramebuffer$/,
    ({ effect, args: [target] }) => {
      if (target !== GL.READ_FRAMEBUFFER) effect.replace('draw framebuffer');
      if (target !== GL.DRAW_FRAMEBUFFER) effect.replace('read framebuffer');
    },
  ],
  [
    /^framebuffer(?!.*PixelLocal)/,
    (step) => {
      const attached = step.args[step.record.fn.params.findIndex(({ kind }) => kind === 'object')];
      step.effect.read(`storage ${attached}`).replace(framebufferAt(step, step.args[0]), step.args[1]);
    },
  ],
  [/^drawBuffers$/, (step) => step.effect.replace(framebufferAt(step, GL.DRAW_FRAMEBUFFER), 'drawBuffers')],
  [/^readBuffer$/, (step) => step.effect.replace(framebufferAt(step, GL.READ_FRAMEBUFFER), 'readBuffer')],

  [/^shaderSource$/, ({ effect, args }) => effect.replace(`source ${args[0]}`)],
  [/^compileShader$/, ({ effect, args }) => effect.read(`source ${args[0]}`).replace(`compiled ${args[0]}`)],
  [/^(attachShader|detachShader|bindAttribLocation)$/, ({ effect, args }) => effect.change(`program ${args[0]}`)],
  [
    /^linkProgram$/,
    ({ effect, cursor, args: [id] }) => {
      const program = cursor.objects.get(id);
      for (const shader of program?.kind === 'program' ? program.shaders : []) effect.read(`compiled ${shader.id}`);
      effect.read(`program ${id}`).replace(`link ${id}`).replace(`uniforms ${id}`);
    },
  ],
  [/^useProgram$/, ({ effect, args }) => effect.read(`link ${args[0]}`).replace('program')],
  [
    /^uniformBlockBinding$/,
    ({ effect, args }) => effect.read(`link ${args[0]}`).replace(`uniforms ${args[0]}`, args[1]),
  ],
  [
    /^uniform/,
    ({ effect, record, state, cursor, args }) => {
      const location = cursor.objects.get(args[0]);
      const size = (record.args.find((arg) => typeof arg === 'object') as Data | undefined)?.byteLength;
      if (location?.kind === 'uniformLocation')
        effect.read('program').replace(`uniforms ${state.program.value?.id}`, `${location.name} ${size}`);
    },
  ],

  [/^(enable|disable)$/, ({ effect, args }) => effect.replace('settings', args[0])],
  [
    /./,
    ({ effect, record: { fn }, args }) => {
      if (WHOLE_SETTERS.has(fn.name)) effect.replace('settings', fn.name);
      else if (SELECTING_SETTERS.has(fn.name)) effect.replace('settings', `${fn.name} ${args[0]}`);
      else effect.change('settings');
    },
  ],
];

const rulesByName = new Map<string, (step: Step) => unknown>();

/** `cursor` stands just before the record. */
export function effectOf(record: TapeRecord, cursor: StateCursor): Effect {
  const { fn, result } = record;
  const args = record.args as number[];
  const effect = new Effect();
  const state = cursor.contexts[record.context];
  if (fn.category === 'unknown') return effect;
  if (!state) return fn.name === '@create' ? effect.change(CONTEXT_PART) : effect;
  for (const [n, id] of args.entries()) if (fn.params[n].kind === 'object') effect.read(`made ${id}`);
  if (fn.result?.kind === 'object') effect.replace(`made ${result}`);
  if (fn.name === 'bindTexture' || fn.name === 'bindRenderbuffer') {
    // GL attaches only what has been bound before.
    const object = cursor.objects.get(args[1]);
    const isNew =
      object?.kind === 'texture' ? object.target === 0 : object?.kind === 'renderbuffer' && !object.everBound;
    if (isNew) effect.change(`storage ${args[1]}`);
  }
  if (paints(fn)) return addPaint(effect, cursor, record, state);
  const rule = cached(
    rulesByName,
    fn.coreName,
    () => (RULES.find(([name]) => name.test(fn.coreName)) as (typeof RULES)[0])[1],
  );
  rule({ effect, record, state, cursor, args });
  return effect;
}
