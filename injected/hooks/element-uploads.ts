// `texElementImage2D` is an experiment whose arguments keep changing, and no replay has the element. So it is recorded as
// the `texImage2D` that leaves the same texels, which any reader can replay.

import type { GlFunction } from '../../core/api/functions.ts';
import * as GL from '../../core/api/gl.ts';
import { SIZED_FORMATS } from '../../core/api/texture-formats.ts';
import { ElementUpload } from '../tracking/element-upload.ts';
import type { Native } from '../tracking/natives.ts';
import { generalHook } from './general.ts';

/** Knows the form `(target, internalformat, element, config?)`, and leaves any other to `unknown`. */
export function elementUploadHook(native: Native, texImage2D: GlFunction[], unknown: Native): Native {
  const asTexImage2D = generalHook(
    (...[target, , internalformat, , , upload]: unknown[]) =>
      (upload as ElementUpload).run(target as number, internalformat as number),
    texImage2D,
  );
  return {
    hook(this: unknown, ...args: unknown[]): unknown {
      const [target, internalformat, ...source] = args;
      const format = typeof source[0] === 'object' && SIZED_FORMATS[internalformat as number];
      if (!format) return unknown.apply(this, args);
      const upload = new ElementUpload((...where) => native.call(this, ...where, ...source));
      const type = format.types.includes(GL.FLOAT) ? GL.FLOAT : format.types[0];
      return asTexImage2D.call(this, target, 0, internalformat, format.format, type, upload);
    },
  }.hook;
}
