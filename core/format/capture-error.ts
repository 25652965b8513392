/** A file that can't be opened. The message is one sentence for the user. */
export class CaptureError extends Error {
  override name = 'CaptureError';
}

export const damaged = (detail: string): CaptureError => new CaptureError(`This capture is damaged: ${detail}.`);
