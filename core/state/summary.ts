import * as GL from '../api/gl.ts';
import { plural } from '../text/numbers.ts';
import type { GlObject, TextureImage, TextureObject } from './model/objects.ts';

const TEXTURE_SHAPES: Record<number, string | undefined> = {
  [GL.TEXTURE_CUBE_MAP]: ' cube map',
  [GL.TEXTURE_2D_ARRAY]: ' array',
};

/** The image of a texture's lowest level. */
export function firstImageOf(texture: TextureObject): TextureImage | undefined {
  return texture.images.get(Math.min(...texture.images.keys()));
}

/** A few words on what an object holds. It names no format, so that the recorder needs no table of names. */
export function summarize(object: GlObject): string {
  switch (object.kind) {
    case 'buffer':
      return plural(object.byteLength, 'byte') + (object.holds === 'indices' ? ' of indices' : '');
    case 'vertexArray':
      return (
        plural(object.attributes.filter(({ enabled }) => enabled.value).length, 'attribute') +
        (object.elementBuffer.value ? ', indexed' : '')
      );
    case 'texture': {
      const image = firstImageOf(object);
      if (!image) return 'no image';
      const depth = object.target === GL.TEXTURE_3D || object.target === GL.TEXTURE_2D_ARRAY ? `×${image.depth}` : '';
      const levels = new Set([...object.images.values()].map(({ level }) => level)).size;
      return `${image.width}×${image.height}${depth}${TEXTURE_SHAPES[object.target] ?? ''}${levels > 1 ? `, ${levels} levels` : ''}`;
    }
    case 'renderbuffer': {
      const storage = object.storage.value;
      if (!storage) return 'no storage';
      return `${storage.width}×${storage.height}${storage.samples > 0 ? `, ${plural(storage.samples, 'sample')}` : ''}`;
    }
    case 'framebuffer':
      return plural([...object.attachments.values()].filter(({ value }) => value).length, 'attachment');
    case 'shader':
      return object.type === GL.VERTEX_SHADER ? 'vertex' : 'fragment';
    case 'program':
      return object.link === null ? 'not linked' : object.link.report?.linked === false ? 'link failed' : '';
    default:
      return '';
  }
}
