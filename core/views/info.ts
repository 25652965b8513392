import type { ApiName } from '../api/kinds.ts';
import type { Capture } from '../format/capture.ts';
import type { ContextEntry, Manifest, Note } from '../format/manifest.ts';

/** What `gltape info --json` prints. */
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
    attributes: ContextEntry['attributes'];
  }[];
  recordedAt: string;
  page: Manifest['page'];
  /** What could not be captured exactly. */
  notes: Note[];
}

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
    contexts: manifest.contexts.map(({ api, width, height, label, url, attributes }, id) => ({
      id,
      api,
      width,
      height,
      ...(label !== undefined && { label }),
      ...(url !== undefined && { url }),
      attributes,
    })),
    recordedAt: manifest.recordedAt,
    page: manifest.page,
    notes: manifest.notes,
  };
}
