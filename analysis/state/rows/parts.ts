import { enumName } from '../../../core/api/enum-names.ts';
import type { Capture } from '../../../core/format/capture.ts';
import type { GlObject } from '../../../core/state/model/objects.ts';
import type { Slot } from '../../../core/state/model/slot.ts';
import { firstImageOf, summarize } from '../../../core/state/summary.ts';
import { asNumber, asObject, type Decoded } from '../../values/decoded.ts';
import { note, plain, type Token, toTokens } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';

export const row = (label: string, value: Decoded, setAt?: number): Row => ({ label, value: toTokens(value), setAt });

export const heading = (label: string, children: Row[], folded?: boolean): Row[] =>
  children.length > 0 ? [{ label, value: [], children, folded }] : [];

export const named = (name: string, value: number): Token[] => [plain(`${name} `), ...toTokens(asNumber(value))];

/** A few words on what an object holds, with its format. */
export function summaryOf(object: GlObject): string {
  const image =
    object.kind === 'texture' ? firstImageOf(object) : object.kind === 'renderbuffer' && object.storage.value;
  const parts = [image && enumName(image.internalformat), summarize(object), object.deleted && '(deleted)'];
  return parts.filter(Boolean).join(' ');
}

/** A link to an object, and what it holds. */
export function objectTokens(capture: Capture, object: GlObject | null): Token[] {
  if (object?.id === 0) return [plain(object.kind === 'framebuffer' ? 'the canvas' : 'default')];
  const summary = object && summaryOf(object);
  return [...toTokens(asObject(capture, object?.id ?? 0)), ...(summary ? [note(` ${summary}`)] : [])];
}

export function bindingRow(capture: Capture, label: string, { value, setAt }: Slot<GlObject | null>): Row {
  return { label, value: objectTokens(capture, value), setAt };
}

/** Of the many binding points, those are listed that hold something or that the page's calls touched. */
export const isInUse = ({ value, setAt }: Slot<unknown>): boolean => value !== null || setAt >= 0;
