// In a page, makes every shader that compiles run as the front end prints it. `reprinted` tells how that went.

import { print } from '../../../core/glsl/print.ts';
import { readShader } from '../../../core/glsl/shader.ts';
import { spelledOut } from './spelled-out.ts';

const reprinted = { count: 0, faults: [] as string[] };
Object.assign(globalThis, { reprinted });
const enabled = new WeakMap<object, string[]>();

for (const { prototype } of [WebGLRenderingContext, WebGL2RenderingContext]) {
  const { compileShader, getExtension, shaderSource } = prototype;
  Object.assign(prototype, {
    getExtension(...args) {
      const extension = getExtension.apply(this, args);
      if (extension) enabled.set(this, [...(enabled.get(this) ?? []), args[0]]);
      return extension;
    },
    compileShader(...args) {
      const [handle] = args;
      compileShader.apply(this, args);
      if (!this.isShader(handle) || !this.getShaderParameter(handle, this.COMPILE_STATUS)) return;
      const source = this.getShaderSource(handle);
      try {
        const shader = readShader(source, enabled.get(this));
        for (const rewrite of [print, spelledOut]) {
          shaderSource.call(this, handle, rewrite(shader));
          compileShader.call(this, handle);
          if (!this.getShaderParameter(handle, this.COMPILE_STATUS))
            throw new Error(
              `${rewrite === print ? 'Printed' : 'Spelled out'}: ${this.getShaderInfoLog(handle).split('\n')[0]}`,
            );
        }
        reprinted.count++;
      } catch (error) {
        reprinted.faults.push(error.message);
      }
      // The page may ask for its source. What was compiled stays.
      shaderSource.call(this, handle, source);
    },
  });
}
