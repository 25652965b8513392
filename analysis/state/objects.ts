import type { Capture, Ref } from '../../core/format/capture.ts';
import { heldBy, livingObjects } from '../../core/state/model/living-objects.ts';
import type { GlObject } from '../../core/state/model/objects.ts';
import type { StateCursor } from '../../core/state/state-cursor.ts';
import { asEnum } from '../values/decoded.ts';
import type { Row } from '../values/tree.ts';
import { bufferRows, feedbackRows } from './rows/buffers.ts';
import { framebufferRows, renderbufferRows } from './rows/framebuffer.ts';
import { heading, objectTokens, row, summaryOf } from './rows/parts.ts';
import { programRows, shaderRows } from './rows/program.ts';
import { samplingRows, textureRows } from './rows/textures.ts';
import { vertexArrayRows } from './rows/vertex-array.ts';

export interface ObjectEntry {
  ref: Ref;
  summary: string;
  writtenAt: number;
}

/** One context's living objects where the cursor stands, by id. Uniform locations are not listed. */
export function listObjects(cursor: StateCursor, context: number): ObjectEntry[] {
  const state = cursor.contexts[context];
  return (state ? livingObjects(state, cursor.objects.values()) : []).flatMap((object) => {
    const ref = cursor.capture.ref(object.id);
    return ref ? [{ ref, summary: summaryOf(object), writtenAt: object.writtenAt }] : [];
  });
}

function ownRows(capture: Capture, object: GlObject): Row[] {
  switch (object.kind) {
    case 'buffer':
      return bufferRows(object);
    case 'vertexArray':
      return vertexArrayRows(capture, object);
    case 'texture':
      return textureRows(object);
    case 'sampler':
      return samplingRows(object);
    case 'renderbuffer':
      return renderbufferRows(object);
    case 'framebuffer':
      return framebufferRows(capture, object);
    case 'shader':
      return shaderRows(object);
    case 'program':
      return programRows(capture, object);
    case 'transformFeedback':
      return feedbackRows(capture, object);
    case 'query':
      return [row('Target', asEnum(object.target))];
    case 'uniformLocation':
      return [{ label: 'Program', value: objectTokens(capture, object.program) }];
    case 'sync':
      return [];
  }
}

const defaultHolders = ({ owner }: GlObject): GlObject[] =>
  owner ? [owner.defaultVertexArray, owner.defaultFeedback] : [];

/** All that is known of one object where the cursor stands. */
export function objectTree(cursor: StateCursor, object: GlObject): Row[] {
  const { capture } = cursor;
  const living = object.owner ? livingObjects(object.owner, cursor.objects.values()) : [];
  const holders = [...defaultHolders(object), ...living].filter((holder) => heldBy(holder).includes(object));
  const holderRows = holders.map(
    (holder): Row => ({ label: '', key: String(holder.id), value: objectTokens(capture, holder) }),
  );
  return [
    ...ownRows(capture, object),
    ...heading('Held by', holderRows),
    { label: 'Created', value: [], setAt: object.createdAt },
    { label: 'Last changed', value: [], setAt: object.writtenAt },
  ];
}
