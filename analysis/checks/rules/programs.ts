import * as GL from '../../../core/api/gl.ts';
import { cached } from '../../../core/collections/cached.ts';
import { lineNumbered, preprocess } from '../../../core/glsl/preprocessor/preprocess.ts';
import type { Link, ProgramObject } from '../../../core/state/model/objects.ts';
import { printable } from '../../../core/text/printable.ts';
import { extensionsOf } from '../../shaders/sources.ts';
import { vertexShaderLacks } from '../../shaders/usage.ts';
import { error, type Report, warning } from '../model/rule.ts';
import { code, type Step, when } from '../model/step.ts';

const hasFailed = (program: ProgramObject): boolean => program.link?.report?.linked === false;

/** The log joins both shaders', so the stage is the one whose line has the word that the message quotes. */
function faultOf(link: Link): { text: string; shader?: Link['shaders'][number]['shader'] } {
  const { report, shaders } = link;
  const log = report?.log ?? '';
  const [, line, message] = /ERROR: \d+:(\d+): (.*)/.exec(log) ?? [];
  if (!line) return { text: `did not link: ${printable(log.trim().split('\n')[0] || 'it lacks a compiled shader')}` };
  const stage = /(vertex|fragment) shader/i.exec(log)?.[1].toLowerCase();
  const word = /^'([^']+)'/.exec(message)?.[1] ?? '';
  const candidates = shaders.map(({ shader, source }) => {
    const extensions = extensionsOf(link, shader.type === GL.VERTEX_SHADER ? 'vertex' : 'fragment');
    const at = lineNumbered(preprocess(source ?? '', extensions), Number(line));
    return { shader, text: source?.split(/\r\n?|\n/)[(at ?? 0) - 1] };
  });
  const found =
    candidates.find(({ shader }) => stage && (shader.type === GL.VERTEX_SHADER) === (stage === 'vertex')) ??
    candidates.find(({ text }) => text?.includes(word)) ??
    candidates.find(({ text }) => text !== undefined);
  const where = `its ${found?.shader.type === GL.VERTEX_SHADER ? 'vertex' : 'fragment'} shader did not compile at line ${line}`;
  return {
    text: `did not link, since ${where}: ${printable(message)}. The line is ${code(found?.text?.trim().slice(0, 160) ?? '')}`,
    shader: found?.shader,
  };
}

function failureReport(step: Step, program: ProgramObject): Report {
  const { text, shader } = faultOf(program.link as Link);
  return {
    message: `${step.nameOf(program)} ${text.replace(/\.$/, '')}.`,
    cause: shader?.source.setAt ?? program.link?.at,
    key: program.id,
  };
}

export const shaderFailed = error('shader-failed', () => {
  /** The last that the page tried to use, or else any: GL keeps no trace of a `useProgram` that it refused. */
  let wanted: ProgramObject | null | undefined;
  const anyFailed = ({ objects, state }: Step): ProgramObject | undefined =>
    [...objects.values()].find(
      (object): object is ProgramObject =>
        object.kind === 'program' && object.owner === state && !object.deleted && hasFailed(object),
    );
  return {
    each(step) {
      if (step.name === 'useProgram') wanted = (step.objectArguments()[0] as ProgramObject | undefined) ?? null;
      return undefined;
    },
    refused(step) {
      const inUse = step.state.program.value;
      const needsProgram = step.record.fn.category === 'draw';
      if (needsProgram && !inUse && wanted === undefined) wanted = anyFailed(step) ?? null;
      const program = needsProgram
        ? (inUse ?? wanted)
        : step.objectArguments().find((object) => object.kind === 'program');
      if (program && hasFailed(program) && step.name !== 'attachShader') return failureReport(step, program);
      // `getAttribLocation` gives -1 for a failed program, and the calls that take that fail in turn.
      const failed = step.argument('index') === 0xffffffff && anyFailed(step);
      return failed ? failureReport(step, failed) : undefined;
    },
  };
});

export const locationBoundAfterLink = warning('location-bound-after-link', {
  *draw({ link }, step) {
    const program = step.state.program.value;
    for (const [name, { value, setAt }] of program && link ? program.attributeBindings : []) {
      const actual =
        link?.attributeBindings.get(name) === value
          ? value
          : link?.report?.attributes.find((input) => input.name === name)?.location;
      if (actual === undefined || actual === value) continue;
      yield {
        message: `\`bindAttribLocation\` put ${code(name)} at location ${value} ${when(setAt)}, after ${step.nameOf(program?.id ?? 0)} was linked, so it is still at ${actual}. Bind it before \`linkProgram\`.`,
        cause: setAt,
      };
    }
  },
});

export const pointSizeUnset = warning('point-size-unset', () => {
  const writes = new Map<Link, boolean>();
  return {
    draw({ call, link, setup, subDraws }, step) {
      const { state } = step;
      if (call.mode !== GL.POINTS || !link || subDraws.length === 0 || state.setting(GL.RASTERIZER_DISCARD))
        return undefined;
      if (cached(writes, link, () => !vertexShaderLacks(link, 'gl_PointSize'))) return undefined;
      return {
        message: `${step.nameOf(setup.program.value)} draws POINTS, but its vertex shader does not write \`gl_PointSize\`, so their size is anything, and often 0. Add \`gl_PointSize = 1.0;\`.`,
        cause: link.shaders.find(({ shader }) => shader.type === GL.VERTEX_SHADER)?.shader.source.setAt,
      };
    },
  };
});
