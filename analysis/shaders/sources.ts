// A capture's shaders, read once for all who ask about them.

import * as GL from '../../core/api/gl.ts';
import { cached } from '../../core/collections/cached.ts';
import { RecentlyUsed } from '../../core/collections/recently-used.ts';
import { GlslError, orGlslError } from '../../core/glsl/language/glsl-error.ts';
import { readShader, type Shader } from '../../core/glsl/shader.ts';
import type { Link } from '../../core/state/model/objects.ts';

export type Stage = 'vertex' | 'fragment';

/** An engine's tree takes a megabyte or two, and a capture may have hundreds. */
const kept = new RecentlyUsed<string, Map<string, Shader | GlslError>>(32);

export function shaderOrFault(source: string, extensions: readonly string[]): Shader | GlslError {
  const byExtensions = cached(kept, source, () => new Map());
  return cached(byExtensions, extensions.join(), () => orGlslError(() => readShader(source, extensions)));
}

/** Throws a `GlslError`, whose sentence can be shown as it is. */
export function shaderFrom(source: string, extensions: readonly string[]): Shader {
  const read = shaderOrFault(source, extensions);
  if (read instanceof GlslError) throw read;
  return read;
}

const partOf = ({ shaders }: Link, stage: Stage): Link['shaders'][number] | undefined =>
  shaders.find(({ shader }) => shader.type === (stage === 'vertex' ? GL.VERTEX_SHADER : GL.FRAGMENT_SHADER));

export const sourceOf = (link: Link, stage: Stage): string => partOf(link, stage)?.source ?? '';

/** Those that the compiler knew of: one that the page enabled later defined no macro. */
export function extensionsOf(link: Link | null, stage: Stage): string[] {
  const shader = link && partOf(link, stage)?.shader;
  if (!link || !shader?.owner) return [];
  const compiledAt = Math.min(link.at, shader.compiled.setAt);
  return [...shader.owner.extensions.values()].filter(({ setAt }) => setAt <= compiledAt).map(({ value }) => value);
}

/** Throws a `GlslError`. */
export const shaderOf = (link: Link, stage: Stage): Shader =>
  shaderFrom(sourceOf(link, stage), extensionsOf(link, stage));

/** For those who would rather say nothing than guess. */
export function readableShaderOf(link: Link, stage: Stage): Shader | undefined {
  const read = shaderOrFault(sourceOf(link, stage), extensionsOf(link, stage));
  return read instanceof GlslError ? undefined : read;
}
