import { enumName } from '../../../core/api/enum-names.ts';
import { paints, readsFramebuffer } from '../../../core/api/functions.ts';
import * as GL from '../../../core/api/gl.ts';
import { SIZED_FORMATS } from '../../../core/api/texture-formats.ts';
import { isMasked } from '../../../core/effects/coverage.ts';
import { drawTargetsOf, type ImageFacts, refOfAttachment } from '../../../core/state/image-ref.ts';
import type { FramebufferObject } from '../../../core/state/model/objects.ts';
import { isRenderable } from '../../../core/state/rules/framebuffers.ts';
import { causeOfRejection } from '../../draws/causes.ts';
import { clears } from '../../images/touches.ts';
import { vertexShaderMayDefine } from '../../shaders/usage.ts';
import { ClearedValues, clearValueOf } from '../model/cleared-values.ts';
import { error, type Report, warning } from '../model/rule.ts';
import { type Step, when } from '../model/step.ts';

const POINT_NEEDS: Record<number, ImageFacts['aspects'] | undefined> = {
  [GL.DEPTH_ATTACHMENT]: ['depth'],
  [GL.STENCIL_ATTACHMENT]: ['stencil'],
  [GL.DEPTH_STENCIL_ATTACHMENT]: ['depth', 'stencil'],
};

const RENDERING_EXTENSIONS = ['EXT_color_buffer_float', 'EXT_render_snorm', 'WEBGL_render_shared_exponent'];

function faultOf(step: Step, framebuffer: FramebufferObject): Report | undefined {
  const attached = [...framebuffer.attachments].flatMap(([point, { value, setAt }]) => {
    if (!value) return [];
    const { object } = value;
    const sizedAt =
      object.kind === 'renderbuffer'
        ? object.storage.setAt
        : Math.max(...[...object.images.values()].map((image) => image.setAt));
    const facts = step.factsOf(refOfAttachment(step.record.context, value, 'color'));
    return {
      point,
      object,
      setAt,
      sizedAt,
      facts: facts as ImageFacts,
      name: `${enumName(point)} (${step.nameOf(object)})`,
    };
  });
  if (attached.length === 0)
    return { message: 'it has no attachment. Attach a texture or renderbuffer while it is bound' };
  for (const { point, setAt, sizedAt, facts, name } of attached) {
    if (!facts || facts.width * facts.height === 0)
      return { message: `${name} has no image, or an empty one. Give it a size first`, cause: facts ? sizedAt : setAt };
    const needs = POINT_NEEDS[point] ?? ['color'];
    if (!needs.every((aspect) => facts.aspects.includes(aspect)))
      return { message: `${name} is ${facts.format}, which holds no ${needs.join(' and ')}`, cause: setAt };
    const isPlain = facts.sized === GL.RGBA || facts.sized === GL.RGB || needs[0] !== 'color';
    if (isPlain || (SIZED_FORMATS[facts.sized] && isRenderable(step.state, facts.sized))) continue;
    const enabler = RENDERING_EXTENSIONS.find((extension) =>
      isRenderable(
        { webgl2: step.state.webgl2, has: (each) => each === extension || step.state.has(each) },
        facts.sized,
      ),
    );
    const fix = enabler ? `Enable ${enabler} first` : 'Use a format such as RGBA8';
    return { message: `${name} is ${facts.format}, which can't be rendered to. ${fix}`, cause: sizedAt };
  }
  for (const other of attached) {
    const [first] = attached;
    const shape = ({ facts }: typeof first): string =>
      `${facts.width}×${facts.height}${facts.samples ? ` with ${facts.samples} samples` : ''}`;
    if (shape(other) !== shape(first))
      return {
        message: `${first.name} is ${shape(first)}, and ${other.name} is ${shape(other)}. Make them alike`,
        cause: other.sizedAt,
      };
  }
  const [depth, stencil] = [GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT].map((wanted) =>
    attached.find(({ point }) => point === wanted),
  );
  if (!depth || !stencil || depth.object === stencil.object) return undefined;
  return {
    message: 'its depth and stencil are two images. Attach one of both at DEPTH_STENCIL_ATTACHMENT',
    cause: Math.max(depth.setAt, stencil.setAt),
  };
}

export const incompleteFramebuffer = error('incomplete-framebuffer', {
  refused(step) {
    if (step.error !== 'INVALID_FRAMEBUFFER_OPERATION') return undefined;
    const { drawFramebuffer, readFramebuffer, canvas } = step.state;
    const reads = readsFramebuffer(step.fn);
    const used = [
      ...(reads ? [readFramebuffer.value] : []),
      ...(!reads || paints(step.fn) ? [drawFramebuffer.value] : []),
    ].filter((each) => each !== canvas);
    const framebuffer = used.find((each) => faultOf(step, each)) ?? used[0];
    if (!framebuffer) return undefined;
    const { message = 'this machine does not take its mix of formats', cause } = faultOf(step, framebuffer) ?? {};
    return {
      message: `${step.called} does nothing, since ${step.nameOf(framebuffer)} is incomplete: ${message}.`,
      cause,
      key: `${framebuffer.id} ${message}`,
    };
  },
});

const targetSizeOf = (step: Step): string | undefined => {
  const [target] = drawTargetsOf(step.state, step.record.context);
  const facts = target && step.factsOf(target.image);
  return facts && `${facts.width}×${facts.height}`;
};
const nextPowerOfTwo = (size: number): number => 2 ** Math.ceil(Math.log2(size));

export const staleViewport = warning('stale-viewport', () => {
  /** What each size has been seen to be the size of. */
  const owners = new Map([['300×150', 'a new canvas']]);
  let sizeWhenSet: string | undefined;
  let hasLooked = false;
  return {
    each(step) {
      const { state } = step;
      if (step.name === 'viewport' || (!hasLooked && state.settings.get(GL.VIEWPORT)?.setAt === -2))
        sizeWhenSet =
          step.name === 'viewport' ? targetSizeOf(step) : (state.setting(GL.VIEWPORT) as number[]).slice(2).join('×');
      hasLooked = true;
      return undefined;
    },
    draw({ setup, subDraws, link }, step) {
      const { state } = step;
      const [x, y, width, height] = setup.viewport;
      const [size, viewport] = [targetSizeOf(step), `${width}×${height}`];
      const canvasSize = `${state.size.value.width}×${state.size.value.height}`;
      const target = setup.framebuffer ? step.nameOf(setup.framebuffer) : 'the canvas';
      if (size === viewport) {
        owners.set(size, target);
        sizeWhenSet = size;
      }
      if (
        !size ||
        size === viewport ||
        x !== 0 ||
        y !== 0 ||
        subDraws.length === 0 ||
        state.setting(GL.RASTERIZER_DISCARD)
      )
        return undefined;
      // Engines, which name their shaders, draw to the corner of a pooled texture whose sides are powers of two.
      const isPooled = setup.framebuffer && size === `${nextPowerOfTwo(width)}×${nextPowerOfTwo(height)}`;
      if (isPooled && link && vertexShaderMayDefine(link, 'SHADER_NAME')) return undefined;
      const { firstSize } = step.capture.manifest.contexts[step.record.context];
      const isFirst = width === firstSize?.width && height === firstSize.height;
      const setAt = state.settings.get(GL.VIEWPORT)?.setAt ?? -1;
      const wasRight =
        setAt === -1 ? owners.has(viewport) || viewport === canvasSize || isFirst : sizeWhenSet === viewport;
      // A canvas-sized viewport may be meant for a corner of a larger target, but hardly for a smaller one.
      const isTooLarge =
        viewport === canvasSize &&
        size !== '1×1' &&
        size.split('×').some((side, n) => Number(side) < [width, height][n]);
      if (!wasRight && !isTooLarge) return undefined;
      const owner =
        viewport === canvasSize
          ? 'the canvas'
          : setup.framebuffer === 0 && (setAt === -1 ? isFirst : state.size.setAt >= setAt && state.size.setAt > -2)
            ? 'the canvas before it was resized'
            : (owners.get(viewport) ?? 'another target');
      return {
        message: `The draw goes to ${target}, which is ${size}, but the viewport is still ${viewport}, the size of ${owner}. Call \`viewport\` after each change of framebuffer, and after each resize.`,
        cause: setAt >= 0 ? setAt : setup.framebuffer ? state.drawFramebuffer.setAt : undefined,
        key: `${setup.framebuffer} ${viewport}`,
      };
    },
  };
});

const MASKS = { color: 'colorMask(true, true, true, true)', depth: 'depthMask(true)', stencil: 'stencilMask(0xff)' };

export const maskedClear = warning('masked-clear', () => {
  let held: ClearedValues | undefined;
  return {
    *each(step) {
      const { state, record } = step;
      if (record.fn.category !== 'clear' || step.error) return;
      const targets = drawTargetsOf(state, record.context)
        .map((target) => ({ ...target, aspect: target.image.aspect ?? 'color' }))
        .filter(
          (target) =>
            target.isDrawn && clears(record, target) && step.factsOf(target.image)?.aspects.includes(target.aspect),
        );
      const masked = targets.filter((target) => isMasked(state, target, false));
      const cleared = targets.filter((target) => !masked.includes(target));
      // A pass that writes only the stencil, as three.js's MaskPass does, clears everything and relies on its masks.
      if (cleared.length === 1 && cleared[0].aspect === 'stencil' && masked.some(({ aspect }) => aspect === 'color'))
        return;
      for (const { aspect, drawBuffer, image } of masked) {
        held ??= new ClearedValues(step.capture, record.context);
        // As when the browser has emptied the canvas since the last frame.
        if (held.before(step.call, image) === clearValueOf(record, state, aspect)) continue;
        const cause =
          aspect === 'color'
            ? causeOfRejection(state, 'masked', drawBuffer)
            : state.settings.get(aspect === 'depth' ? GL.DEPTH_WRITEMASK : GL.STENCIL_WRITEMASK)?.setAt;
        yield {
          message: `${step.called} leaves the ${aspect === 'color' ? 'colour' : aspect} as it was, since its write mask was switched off ${when(cause ?? -1)}. Call \`${MASKS[aspect]}\` before clearing.`,
          cause,
          key: aspect,
        };
      }
    },
  };
});
