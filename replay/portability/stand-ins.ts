import * as GL from '../../core/api/gl.ts';
import type { ApiName, ObjectKind } from '../../core/api/table/kinds.ts';
import type { ContextEntry } from '../../core/format/manifest.ts';
import { ReplayContext } from './replay-context.ts';

type StandIns = Partial<Record<ObjectKind, unknown>>;

const SHADERS = [
  [GL.VERTEX_SHADER, 'uniform vec4 place; void main() { gl_Position = place; }'],
  [GL.FRAGMENT_SHADER, 'void main() { gl_FragColor = vec4(1.); }'],
] as const;

const made = new Map<ApiName, StandIns>();

function makeStandIns(entry: ContextEntry): StandIns {
  const spare = new ReplayContext(entry, 1, 1);
  const { gl } = spare;
  for (const name of ['OES_vertex_array_object', 'EXT_disjoint_timer_query']) spare.enable(name);
  const program = gl.createProgram();
  const [shader] = SHADERS.map(([type, source]) => {
    const each = gl.createShader(type) as WebGLShader;
    gl.shaderSource(each, source);
    gl.compileShader(each);
    gl.attachShader(program, each);
    return each;
  });
  gl.linkProgram(program);
  const standIns: StandIns = {
    program,
    shader,
    uniformLocation: gl.getUniformLocation(program, 'place'),
    sync: spare.call('fenceSync', GL.SYNC_GPU_COMMANDS_COMPLETE, 0),
    buffer: gl.createBuffer(),
    texture: gl.createTexture(),
    renderbuffer: gl.createRenderbuffer(),
    framebuffer: gl.createFramebuffer(),
    vertexArray: spare.call('createVertexArray'),
    sampler: spare.call('createSampler'),
    transformFeedback: spare.call('createTransformFeedback'),
    query: spare.call('createQuery'),
  };
  spare.release();
  return standIns;
}

/** An object of another context. GL refuses it as it refused the page's foreign or outdated one. */
export function standIn(entry: ContextEntry, kind: ObjectKind): unknown {
  const standIns = made.get(entry.api) ?? makeStandIns(entry);
  made.set(entry.api, standIns);
  return standIns[kind];
}
