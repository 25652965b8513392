import type { Adapter } from '../naming/adapter.ts';
import { renderers } from '../naming/renderers.ts';
import { babylonAdapter } from './babylon.ts';
import { mapLibreAdapter } from './maplibre.ts';
import { pixiAdapter } from './pixi.ts';
import { playCanvasAdapter } from './playcanvas.ts';
import { threeWebGLAdapter } from './three-webgl.ts';
import { threeWebGPUAdapter } from './three-webgpu.ts';

/** The way from what a user has at hand to its renderer: a PixiJS application, a composer, a Babylon.js scene. */
function rendererOf(thing: Record<string, unknown>): unknown {
  if ('graphicsDevice' in thing) return thing;
  return typeof thing.getEngine === 'function' ? thing.getEngine() : (thing.renderer ?? thing);
}

/** Each is told by fields that minifying leaves alone. */
const ENGINES: [fields: string[], adapter: (renderer: never, version?: string) => Adapter][] = [
  [['isWebGPURenderer'], threeWebGPUAdapter],
  [['renderBufferDirect'], threeWebGLAdapter],
  [['isWebGLRenderer'], threeWebGLAdapter],
  [['scenes', 'onNewSceneAddedObservable'], babylonAdapter],
  [['graphicsDevice', 'root'], playCanvasAdapter],
  [['runners', 'screen'], pixiAdapter],
  [['triggerRepaint', 'getZoom'], mapLibreAdapter],
];

/** Says whether it is of an engine that has an adapter. */
export function attachEngine(thing: unknown, version?: string): boolean {
  const renderer = typeof thing === 'object' && thing && rendererOf(thing as Record<string, unknown>);
  if (typeof renderer !== 'object' || !renderer) return false;
  const adapter = ENGINES.find(([fields]) => fields.every((field) => field in renderer))?.[1];
  if (adapter) renderers.add(renderer, () => adapter(renderer as never, version));
  return adapter !== undefined;
}
