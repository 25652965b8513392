import type { ApiName } from '../../core/api/table/kinds.ts';
import type { Capture } from '../../core/format/capture.ts';
import { type UndrawnObject, undrawnInLastFrame } from '../subjects/undrawn.ts';

type ContextFlag = 'alpha' | 'depth' | 'stencil' | 'antialias' | 'premultipliedAlpha' | 'preserveDrawingBuffer';

/** What `gltape info --json` prints. The library declares it, so it names no type of the manifest's schema. */
export interface Info {
  version: number;
  frames: number;
  calls: number;
  draws: number;
  contexts: {
    id: number;
    api: ApiName;
    width: number;
    height: number;
    label?: string;
    /** Its document's or worker's address, in a capture that holds several. */
    url?: string;
    attributes: Record<ContextFlag, boolean> & { powerPreference: 'default' | 'high-performance' | 'low-power' };
    /** The GPU and driver that the page drew with. Older captures lack it. */
    renderer?: string;
    /** The engine that drew. Unless it is `attached`, it needs `gltape.attach` to give its names. */
    engine?: { name: string; version?: string; attached: boolean };
    /** That renderer's, by the names in docs/format.md. */
    limits: Record<string, number>;
  }[];
  /** The objects that an engine left out of the last frame. Absent when there are none. */
  undrawn?: UndrawnObject[];
  recordedAt: string;
  page: { url: string; title: string; userAgent: string };
  /** What could not be captured exactly. */
  notes: { context?: number; object?: number; message: string }[];
}

/** That of the canvas that the page showed, since an engine may try out others. */
export const pageRendererOf = ({ contexts }: Capture['manifest']): string | undefined =>
  (contexts.find(({ picture }) => picture) ?? contexts[0])?.renderer;

export function infoOf(capture: Capture): Info {
  const { manifest, tape } = capture;
  let draws = 0;
  for (let position = tape.snapshotLength; position < tape.length; position++) {
    if (tape.functionAt(position).category === 'draw') draws++;
  }
  const undrawn = undrawnInLastFrame(capture);
  return {
    version: manifest.version,
    frames: capture.frameCount,
    calls: capture.callCount,
    draws,
    contexts: manifest.contexts.map(({ api, width, height, label, url, attributes, renderer, engine, limits }, id) => ({
      id,
      api,
      width,
      height,
      ...(label !== undefined && { label }),
      ...(url !== undefined && { url }),
      attributes,
      ...(renderer !== undefined && { renderer }),
      ...(engine && { engine }),
      limits,
    })),
    ...(undrawn.length > 0 && { undrawn }),
    recordedAt: manifest.recordedAt,
    page: manifest.page,
    notes: manifest.notes,
  };
}
