import type { ApiName } from '../../core/api/table/kinds.ts';
import type { Capture } from '../../core/format/capture.ts';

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
    /** That renderer's, by the names in docs/format.md. */
    limits: Record<string, number>;
  }[];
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
  return {
    version: manifest.version,
    frames: capture.frameCount,
    calls: capture.callCount,
    draws,
    contexts: manifest.contexts.map(({ api, width, height, label, url, attributes, renderer, limits }, id) => ({
      id,
      api,
      width,
      height,
      ...(label !== undefined && { label }),
      ...(url !== undefined && { url }),
      attributes,
      ...(renderer !== undefined && { renderer }),
      limits,
    })),
    recordedAt: manifest.recordedAt,
    page: manifest.page,
    notes: manifest.notes,
  };
}
