import { argument, argumentsOf } from '../../../core/api/arguments.ts';
import type { GlFunction } from '../../../core/api/functions.ts';
import { setsAttribute, uploadsPixels, writesImage } from '../../../core/api/functions.ts';
import { textureAt } from '../../../core/state/rules/texture-images.ts';

// Finds the argument at fault in a refused call that no rule explains.

import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import { shaderTypeOf, uniformSetterOf } from '../../../core/api/shader-types.ts';
import { PIXEL_TYPES, textureFormatOf } from '../../../core/api/texture-formats.ts';
import type { Data } from '../../../core/format/records.ts';
import { BUFFER_TARGETS, TEXTURE_TARGETS } from '../../../core/state/model/context-state.ts';
import type { LocationObject } from '../../../core/state/model/objects.ts';
import { transferByteLength } from '../../../core/state/model/pixel-layout.ts';
import { boundBuffer, isDoublyBound } from '../../../core/state/rules/buffers.ts';
import { isRecordingFeedback } from '../../../core/state/rules/feedback.ts';
import { imageKey, isCubeFace } from '../../../core/state/rules/texture-images.ts';
import { boundTexture, SAMPLING_PARAMETERS } from '../../../core/state/rules/textures.ts';
import { grouped } from '../../../core/text/numbers.ts';
import { callText } from '../../calls/calls.ts';
import type { Report } from '../model/rule.ts';
import { code, type Step } from '../model/step.ts';

type Reason = (step: Step) => string | undefined | false;

const LIKELY_ENUMS: Record<string, (value: number, step: Step) => boolean> = {
  mode: (value, { record }) => record.fn.category !== 'draw' || value <= GL.TRIANGLE_FAN,
  target: (value) =>
    [...BUFFER_TARGETS, ...TEXTURE_TARGETS, GL.ELEMENT_ARRAY_BUFFER].includes(value) ||
    isCubeFace(value) ||
    /^(DRAW_|READ_)?(FRAME|RENDER)BUFFER$/.test(enumName(value)),
  usage: (value) => /^(STATIC|DYNAMIC|STREAM)_/.test(enumName(value)),
  type: (value, { record, state }) =>
    record.fn.category === 'draw'
      ? value === GL.UNSIGNED_BYTE ||
        value === GL.UNSIGNED_SHORT ||
        (value === GL.UNSIGNED_INT && (state.webgl2 || state.has('OES_element_index_uint')))
      : /BYTE|SHORT|INT|FLOAT|SHADER/.test(enumName(value)) &&
        !(value === GL.FLOAT && record.fn.name === 'vertexAttribIPointer'),
};

const badEnum: Reason = (step) => {
  const { texture: unit, pname, param: value } = argumentsOf(step.record);
  if (step.name === 'activeTexture' && unit < GL.TEXTURE0)
    return `It takes TEXTURE0 + ${unit}, and not the bare number.`;
  if (
    step.record.fn.category === 'draw' &&
    step.argument('type') === GL.UNSIGNED_INT &&
    !LIKELY_ENUMS.type(GL.UNSIGNED_INT, step)
  )
    return 'In WebGL 1, UNSIGNED_INT as `type` needs the extension OES_element_index_uint.';
  const setsSampling = step.fn.family === 'textureParameter' || step.fn.family === 'samplerParameter';
  if (setsSampling && SAMPLING_PARAMETERS.get(pname)?.accepts(value, step.state) === false)
    return `${enumName(pname)} can't be ${enumName(value)}.`;
  const enums = step.record.fn.params.flatMap((param, n) =>
    param.kind === 'enum' ? { ...param, value: step.numbers[n] } : [],
  );
  const named = enums.map(({ name, value, group }) => ({ name, value, text: enumName(value, group) }));
  const unknown = named.filter(({ text }) => text === 'NONE' || text.startsWith('0x'));
  const unlikely = named.filter(({ name, value }) => LIKELY_ENUMS[name]?.(value, step) === false);
  const suspects =
    [unknown, unlikely, named.filter(({ name }) => !(name in LIKELY_ENUMS)), named].find((list) => list.length > 0) ??
    [];
  const hint = suspects.some(({ value }) => value === 0) ? ' A misspelt constant is `undefined`, which becomes 0.' : '';
  return (
    suspects.length > 0 &&
    `It does not take ${suspects.map(({ name, text }) => `${text} as ${code(name)}`).join(', or ')}.${hint}`
  );
};

const NAME_AN_ATTRIBUTE: GlFunction['coreName'][] = ['getVertexAttrib', 'getVertexAttribOffset', 'bindAttribLocation'];

const badNumber: Reason = (step) => {
  const { limits } = step.state;
  const isAttribute = setsAttribute(step.fn) || NAME_AN_ATTRIBUTE.includes(step.name);
  const most: Record<string, number | undefined> = {
    ...(isAttribute && { index: limits.vertexAttributes - 1, size: 4, stride: 255 }),
    width: limits.textureSize,
    height: limits.textureSize,
    border: 0,
  };
  if (isAttribute && step.argument('index') === 0xffffffff)
    return '`index` is -1, which `getAttribLocation` gives for an input that is misspelt, or that the shader does not use.';
  for (const [n, { name, kind }] of step.record.fn.params.entries()) {
    const value = step.numbers[n];
    if (
      /^(int|uint|intptr)$/.test(kind) &&
      (value < (isAttribute && name === 'size' ? 1 : 0) || value > (most[name] ?? Infinity)) &&
      !/^[xyzw]$/.test(name)
    )
      return `${code(name)} is ${grouped(value)}, and ${value < 0 ? "can't be negative" : `has to be from ${name === 'size' ? 1 : 0} to ${grouped(most[name] ?? 0)}`}.`;
  }
  return undefined;
};

const TAKE_A_BUFFER: GlFunction['coreName'][] = [
  'bufferData',
  'bufferSubData',
  'getBufferSubData',
  'getBufferParameter',
];

const nothingBound: Reason = ({ fn, name, record, state }) => {
  const target = argument(record, 'target');
  const takesTexture =
    writesImage(fn) || fn.family === 'textureStorage' || fn.family === 'textureParameter' || name === 'generateMipmap';
  const isBare =
    (TAKE_A_BUFFER.includes(name) && !boundBuffer(state, target)) ||
    (takesTexture && !textureAt(state, target)) ||
    (fn.family === 'renderbufferStorage' && !state.renderbuffer.value) ||
    (fn.family === 'attach' &&
      (target === GL.READ_FRAMEBUFFER ? state.readFramebuffer : state.drawFramebuffer).value === state.canvas);
  return isBare && `Nothing is bound to its \`target\`, ${enumName(target)}.`;
};

const wrongUniform: Reason = (step) => {
  const [location] = step.record.fn.category === 'uniform' ? (step.objectArguments() as LocationObject[]) : [];
  const bare = (name: string): string => name.replace(/\[\d+\]$/, '');
  const uniform = location?.link?.report?.uniforms.find(({ name }) => bare(name) === bare(location.name));
  if (!uniform) return undefined;
  const shape = shaderTypeOf(uniform.type);
  if (!step.state.webgl2 && step.argument('transpose')) return 'In WebGL 1, `transpose` has to be false.';
  if (shape.base === 'sampler' && step.error === 'INVALID_VALUE')
    return `${code(uniform.name)} takes a unit's number, such as 0, and not TEXTURE0.`;
  const numbers = shape.columns * shape.rows;
  return `${code(uniform.name)} is ${enumName(uniform.type)}: set it with \`${uniformSetterOf(shape)}\` and ${numbers} number${numbers > 1 ? 's' : ''}${uniform.size > 1 ? ' for each element' : ''}.`;
};

const wrongImage: Reason = (step) => {
  const { fn, state, record } = step;
  if (!uploadsPixels(fn) && fn.family !== 'textureStorage') return undefined;
  const { target, level, format = 0, type = 0, width = 0, height = 0, depth } = argumentsOf(record);
  const texture = textureAt(state, target);
  const isPart = fn.family === 'writeImage';
  const image = texture?.images.get(imageKey(target, level ?? 0));
  if (texture?.immutableLevels && !isPart)
    return `${step.nameOf(texture)} has fixed storage: use \`texSubImage\`, or make a new texture.`;
  if (fn.family === 'textureStorage') return undefined;
  if (isPart && !image) return `The texture has no image at \`level\` ${level}.`;
  if (isPart && image && step.error === 'INVALID_VALUE')
    return `The area does not lie within the ${image.width}×${image.height} image.`;
  const internalformat = step.argument('internalformat') ?? image?.internalformat ?? 0;
  const known = textureFormatOf(internalformat, type);
  if (known?.needs && !state.has(known.needs))
    return `That \`type\` needs ${state.webgl2 ? 'a sized `internalformat`, such as RGBA32F' : known.needs}.`;
  if (known?.format !== format || !known.types.includes(type))
    return `\`format\` and \`type\` do not fit ${enumName(internalformat)}${known ? `, which takes ${enumName(known.format)} and ${enumName(known.types[0])}` : ''}.`;
  const data = step.argument<Data | null>('pixels');
  const needed = transferByteLength(state, depth ? 'unpack3D' : 'unpack2D', width, height, depth ?? 1, format, type);
  if (data && data.type.replace('Clamped', '') !== PIXEL_TYPES[type]?.array)
    return `${enumName(type)} takes a \`${PIXEL_TYPES[type]?.array}\`, not a \`${data.type}\`.`;
  return (
    !!data &&
    data.byteLength < needed &&
    `The data has ${grouped(data.byteLength)} bytes, and the image needs ${grouped(needed)}, with rows padded to an UNPACK_ALIGNMENT of ${state.setting(GL.UNPACK_ALIGNMENT)}.`
  );
};

const wrongMipmaps: Reason = (step) => {
  const texture = step.name === 'generateMipmap' && boundTexture(step.state, argument(step.record, 'target'));
  if (!texture) return undefined;
  const [image] = texture.images.values();
  if (!image) return `${step.nameOf(texture)} has no image yet: upload level 0 first.`;
  const { width, height, internalformat } = image;
  if (!step.state.webgl2 && (width & (width - 1)) | (height & (height - 1)))
    return `${step.nameOf(texture)} is ${width}×${height}, and WebGL 1 has mipmaps only for powers of two.`;
  return texture.target === GL.TEXTURE_CUBE_MAP && texture.images.size < 6
    ? `${step.nameOf(texture)} needs all six faces first.`
    : `Its format, ${enumName(internalformat)}, has to be one that can be both filtered and rendered to.`;
};

const wrongDraw: Reason = (step) => {
  const { state } = step;
  if (step.record.fn.category !== 'draw') return undefined;
  if (!state.program.value) return 'No program is in use: call `useProgram` first.';
  const doubly = state.feedback.value.buffers.find(({ buffer }) => buffer && isDoublyBound(state, buffer))?.buffer;
  if (doubly) return `${step.nameOf(doubly)} is bound both for transform feedback and for something else.`;
  if (isRecordingFeedback(state))
    return 'Transform feedback is running: it takes no indices, only its own primitive mode, and buffers with room for every vertex.';
  return "A sampler's type does not fit its texture's format, or the fragment shader's outputs do not fit the draw buffers.";
};

const foreignObject: Reason = (step) => {
  const param = step.record.fn.params.find(
    ({ kind }, n) => kind === 'object' && step.numbers[n] && step.objects.get(step.numbers[n])?.owner !== step.state,
  );
  const [texture] = step.name === 'bindTexture' ? step.objectArguments() : [];
  if (param) return `${code(param.name)} belongs to another context, or to this one before it was lost.`;
  return (
    texture?.kind === 'texture' &&
    texture.target !== 0 &&
    `${step.nameOf(texture)} was first bound to ${enumName(texture.target)}, and stays so.`
  );
};

const REASONS: Record<string, Reason[] | undefined> = {
  INVALID_ENUM: [badEnum],
  INVALID_VALUE: [wrongUniform, badNumber, wrongImage],
  INVALID_OPERATION: [foreignObject, nothingBound, wrongUniform, wrongImage, wrongMipmaps, wrongDraw],
};

export function glError(step: Step): Report {
  const reason = REASONS[step.error ?? '']?.map((find) => find(step)).find(Boolean) || '';
  return {
    message: `GL refused ${code(callText(step.capture, step.call))} with ${step.error}. ${reason}`.trim(),
    cause: step.call,
    key: `${step.name} ${step.error} ${reason}`,
  };
}
