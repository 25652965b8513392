import { print } from '../../../core/glsl/print.ts';
import { readShader } from '../../../core/glsl/shader.ts';

Object.assign(globalThis, {
  timeReading(source: string): number {
    const start = performance.now();
    print(readShader(source));
    return performance.now() - start;
  },
});
