// WebXR draws to a framebuffer that the browser makes, so no call of the page's does.

import * as GL from '../../core/api/gl.ts';
import type { FramebufferObject } from '../../core/state/model/objects.ts';
import { layerSizes } from '../presentation/layer-storage.ts';
import { active } from '../recording/active.ts';
import { LiveContext } from '../tracking/live-context.ts';
import { type Native, originalsOf, prototypeOf, replaceMethod } from '../tracking/natives.ts';
import { adoptUnmade } from '../tracking/tracked.ts';

const PROJECTION_LAYERS =
  "The page draws to WebXR's projection layers, whose textures gltape can't record. Have it use an XRWebGLLayer.";

/** Runs just after the page has tried to bind a framebuffer that the recorder does not know as any context's. */
export function noticeLayer(context: LiveContext, target: number, handle: object): void {
  const binding =
    target === GL.READ_FRAMEBUFFER && context.webgl2 ? GL.READ_FRAMEBUFFER_BINDING : GL.FRAMEBUFFER_BINDING;
  if (context.gl.getParameter(binding) !== handle) return;
  const tracked = adoptUnmade(context, 'framebuffer', handle);
  tracked.label ??= 'WebXR layer';
  context.layers.add(tracked.model as FramebufferObject);
  active.recording?.layerFound(context, tracked);
}

export function hookLayers(scope: object): void {
  const layer = prototypeOf('XRWebGLLayer', scope);
  const get = layer && originalsOf(layer).framebuffer?.get;
  if (layer && get) {
    Object.defineProperty(layer, 'framebuffer', {
      get(this: { framebufferWidth: number; framebufferHeight: number }): unknown {
        const framebuffer = get.call(this);
        if (framebuffer) layerSizes.set(framebuffer, { width: this.framebufferWidth, height: this.framebufferHeight });
        return framebuffer;
      },
    });
  }
  const binding = prototypeOf('XRWebGLBinding', scope);
  const warning = (native: Native): Native =>
    ({
      hook(this: unknown, ...args: unknown[]): unknown {
        for (const context of LiveContext.all()) context.caveats.add(PROJECTION_LAYERS);
        return native.apply(this, args);
      },
    }).hook;
  if (binding) replaceMethod(binding, 'createProjectionLayer', warning);
}
