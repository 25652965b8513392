import * as GL from '../../core/api/gl.ts';
import { PIXEL_STORE } from '../../core/api/settings.ts';
import { PIXEL_TYPES } from '../../core/api/texture-formats.ts';
import { placeOfImage, viewAs } from '../../core/format/data-view.ts';
import type { Image, TapeRecord } from '../../core/format/records.ts';
import { borrow } from '../../gl/context/borrowed-context.ts';
import { raiseError } from '../portability/raise-error.ts';
import type { GlCall, ReplayContext } from '../portability/replay-context.ts';

/** Repeats an upload from an image, video or canvas, with the texels that it left in the page's texture. */
export function uploadImage(context: ReplayContext, upload: GlCall, record: TapeRecord): void {
  const { gl } = context;
  const { args } = record;
  const { width, height, format, type, bytes } = args.at(-1) as Image;
  if (!bytes) {
    // `type` is then the error with which GL refused the upload, if it did.
    if (!raiseError(gl, type)) upload(...args.slice(0, -1), new ImageData(width || 1, height || 1));
    return;
  }
  const where = placeOfImage(record, args.slice(0, -3));
  borrow(context, (borrowed) => {
    borrowed.resetSettings(PIXEL_STORE);
    gl.pixelStorei(GL.UNPACK_ALIGNMENT, 1);
    upload(...where, format, type, viewAs(PIXEL_TYPES[type]?.array ?? 'Uint8Array', bytes));
  });
}
