import * as GL from './gl.ts';

export interface CompressedFormat {
  needs: string;
  blockWidth: number;
  blockHeight: number;
  blockBytes: number;
}

const FORMATS = new Map<number, CompressedFormat>();

/** Each extension's formats have consecutive numbers. */
function add(needs: string, first: number, blockBytes: number[], blockSizes: string[] = []): void {
  blockBytes.forEach((bytes, n) => {
    const [blockWidth, blockHeight] = (blockSizes[n] ?? '4x4').split('x').map(Number);
    FORMATS.set(first + n, { needs, blockWidth, blockHeight, blockBytes: bytes });
  });
}

const ASTC_BLOCKS = '4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'.split(' ');
for (const first of [GL.COMPRESSED_RGBA_ASTC_4x4_KHR, GL.COMPRESSED_SRGB8_ALPHA8_ASTC_4x4_KHR]) {
  add(
    'WEBGL_compressed_texture_astc',
    first,
    ASTC_BLOCKS.map(() => 16),
    ASTC_BLOCKS,
  );
}
add('WEBGL_compressed_texture_s3tc', GL.COMPRESSED_RGB_S3TC_DXT1_EXT, [8, 8, 16, 16]);
add('WEBGL_compressed_texture_s3tc_srgb', GL.COMPRESSED_SRGB_S3TC_DXT1_EXT, [8, 8, 16, 16]);
add('WEBGL_compressed_texture_etc', GL.COMPRESSED_R11_EAC, [8, 8, 16, 16, 8, 8, 8, 8, 16, 16]);
add('WEBGL_compressed_texture_etc1', GL.COMPRESSED_RGB_ETC1_WEBGL, [8]);
add('WEBGL_compressed_texture_pvrtc', GL.COMPRESSED_RGB_PVRTC_4BPPV1_IMG, [8, 8, 8, 8], ['4x4', '8x4', '4x4', '8x4']);
add('EXT_texture_compression_bptc', GL.COMPRESSED_RGBA_BPTC_UNORM_EXT, [16, 16, 16, 16]);
add('EXT_texture_compression_rgtc', GL.COMPRESSED_RED_RGTC1_EXT, [8, 8, 16, 16]);

export const compressedFormatOf = (internalformat: number): CompressedFormat | undefined => FORMATS.get(internalformat);

export function compressedByteLength(format: CompressedFormat, width: number, height: number, depth: number): number {
  const fewestBlocks = format.needs.endsWith('pvrtc') ? 2 : 0;
  const across = Math.max(Math.ceil(width / format.blockWidth), fewestBlocks);
  const down = Math.max(Math.ceil(height / format.blockHeight), fewestBlocks);
  return across * down * depth * format.blockBytes;
}
