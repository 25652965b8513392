import { objectArgument } from '../api/arguments.ts';
import type { GlFunction } from '../api/functions.ts';
import type { Family } from '../api/table/row.ts';
import type { TapeRecord } from '../format/records.ts';
import type { GlObject } from '../state/model/objects.ts';
import type { StateCursor } from '../state/state-cursor.ts';
import { BUFFER_EFFECTS } from './buffers.ts';
import { CONTEXT_EFFECTS } from './context.ts';
import { describeDeletion } from './deletion.ts';
import { type Describe, type Descriptions, Effect } from './effect.ts';
import { FRAMEBUFFER_EFFECTS } from './framebuffers.ts';
import { describePaint } from './paints.ts';
import { PROGRAM_EFFECTS } from './programs.ts';
import { ofContext, ofObject } from './resources.ts';
import { TEXTURE_EFFECTS } from './textures.ts';

/** By family, or by name for a function that has none. */
const DESCRIPTIONS: Descriptions & Record<Family, Describe> = {
  ...CONTEXT_EFFECTS,
  ...BUFFER_EFFECTS,
  ...TEXTURE_EFFECTS,
  ...FRAMEBUFFER_EFFECTS,
  ...PROGRAM_EFFECTS,
  inert: () => {},
  create: () => {},
  delete: describeDeletion,
  draw: describePaint,
  clear: describePaint,
  blitFramebuffer: describePaint,
};

export const descriptionOf = ({ family, coreName }: GlFunction): Describe | undefined =>
  coreName === '' ? undefined : DESCRIPTIONS[family ?? coreName];

function isUnbound(object: GlObject): boolean {
  if (object.kind === 'buffer') return object.holds === 'nothing';
  return object.kind === 'texture' ? object.target === 0 : 'everBound' in object && !object.everBound;
}

/** What a record reads and writes, if GL takes it. `cursor` stands just before the record. */
export function effectOf(record: TapeRecord, cursor: StateCursor): Effect {
  const { fn, context, args, result } = record;
  const effect = new Effect();
  const state = cursor.contexts[context];
  if (!state) return fn.coreName === '@create' ? effect.change(ofContext('context')) : effect;
  if (fn.category === 'event' && fn.coreName === '') return effect;
  const describe = descriptionOf(fn);
  if (!describe) {
    effect.isExact = false;
    // A replay never makes a call that the table lacks.
    if (fn.category === 'unknown') return effect;
    effect.change(ofContext('context'));
  }
  for (let n = 0; n < args.length; n++)
    if (fn.params[n].kind === 'object' && args[n]) effect.read(ofObject('creation', { id: args[n] as number }));
  if (fn.result?.kind === 'object' && result) effect.replace(ofObject('creation', { id: result as number }));
  const bound = fn.category === 'bind' ? cursor.objects.get(objectArgument(record) ?? 0) : undefined;
  if (bound && isUnbound(bound)) effect.change(ofObject('firstBinding', bound));
  describe?.(effect, { fn, context, args, result, state, cursor });
  return effect;
}
