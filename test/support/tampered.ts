import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { hashBytes } from '../../core/format/hash.ts';

/** Records one draw, and gives a capture in which its shader never ends. */
export async function recordEndlessDraw(page) {
  const file = await page.evaluate(() => {
    gltape.start();
    const gl = kit.context({ width: 4, height: 4 });
    kit.cover(gl, '3 out vec4 c; void main() { c = vec4(0); for (; c.x < 0.; ) c = fract(c + at.x); }');
    kit.draw(gl);
    return gltape.stop();
  });
  const entries = unzipSync(file);
  const manifest = JSON.parse(strFromU8(entries['manifest.json']));
  entries['strings.json'] = strToU8(strFromU8(entries['strings.json']).replace('c.x < 0.', 'c.x < 2.'));
  manifest.checksums['strings.json'] = hashBytes(entries['strings.json']);
  return zipSync({ ...entries, 'manifest.json': strToU8(JSON.stringify(manifest)) });
}
