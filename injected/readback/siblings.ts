import type { TextureFormat } from '../../core/api/texture-formats.ts';
import type { TextureImage, TextureObject } from '../../core/state/model/objects.ts';
import { imageKey, imageTargetsOf } from '../../core/state/rules/texture-images.ts';
import type { BorrowedContext } from '../../gl/context/borrowed-context.ts';
import { Unreadable } from '../../gl/context/gl-context.ts';
import { trackedFor } from '../tracking/tracked.ts';

type Place = Pick<TextureImage, 'target' | 'level' | 'width' | 'height'>;

/** The images without which GL samples one as black: a cube map's other faces, and in WebGL 1 the other levels. */
function siblingsOf({ webgl2 }: BorrowedContext, texture: TextureObject, image: TextureImage): Place[] {
  const base = texture.images.get(imageKey(image.target, 0));
  const [width, height] = base?.width
    ? [base.width, base.height]
    : [image.width << image.level, image.height << image.level];
  const levels: Omit<Place, 'target'>[] =
    webgl2 || image.level === 0
      ? [image]
      : Array.from({ length: Math.floor(Math.log2(Math.max(width, height))) + 1 }, (_, level) => ({
          level,
          width: Math.max(width >> level, 1),
          height: Math.max(height >> level, 1),
        }));
  return imageTargetsOf(texture.target).flatMap((target) =>
    levels.map(({ level, width, height }) => ({ target, level, width, height })),
  );
}

/** Runs `read` while the texture has the images that it lacks. They are then made empty, as good as absent. */
export function withSiblings<T>(
  borrowed: BorrowedContext,
  texture: TextureObject,
  image: TextureImage,
  format: TextureFormat,
  read: () => T,
): T {
  const missing = siblingsOf(borrowed, texture, image).filter(({ target, level, width, height }) => {
    const other = texture.images.get(imageKey(target, level));
    if (!other || other.width * other.height === 0) return true;
    const isAlike = other.internalformat === image.internalformat && (borrowed.webgl2 || other.type === image.type);
    if (isAlike && other.width === width && other.height === height) return false;
    throw new Unreadable('its faces or levels do not fit together, so GL gives nothing');
  });
  // WebGL 1 has no way to make a smaller level empty again.
  if (missing.length > 0 && image.level > 0)
    throw new Unreadable('GL gives nothing of the smaller levels of an incomplete mipmap');
  const define = (scale: number): void => {
    if (missing.length === 0) return;
    borrowed.forAllocating();
    borrowed.bindTexture(texture.target, trackedFor(texture).handle);
    for (const { target, level, width, height } of missing)
      borrowed.gl.texImage2D(
        target,
        level,
        image.internalformat,
        width * scale,
        height * scale,
        0,
        format.format,
        format.types[0],
        null,
      );
  };
  define(1);
  try {
    return read();
  } finally {
    define(0);
  }
}
