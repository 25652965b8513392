import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import type { Capture } from '../../../core/format/capture.ts';
import type { Attachment, FramebufferObject, RenderbufferObject } from '../../../core/state/model/objects.ts';
import { asEnum, asList, asLiteral, asNumber } from '../../values/decoded.ts';
import { joined, plain, type Token, toTokens } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';
import { isInUse, named, objectTokens, row } from './parts.ts';

function attachmentTokens(capture: Capture, attachment: Attachment | null): Token[] {
  const parts = [objectTokens(capture, attachment?.object ?? null)];
  if (attachment?.object.kind !== 'texture') return parts[0];
  const { object, target, level, layer, views } = attachment;
  parts.push(named('level', level));
  if (object.target === GL.TEXTURE_CUBE_MAP) parts.push(toTokens(asEnum(target)));
  else if (object.target !== GL.TEXTURE_2D) parts.push(named('layer', layer));
  if (views > 0) parts.push(named('views', views));
  return joined(parts);
}

export function framebufferRows(capture: Capture, framebuffer: FramebufferObject): Row[] {
  const { id, owner, drawBuffers, readBuffer } = framebuffer;
  const rows = [...framebuffer.attachments]
    .filter(([, attachment]) => isInUse(attachment))
    .sort(([a], [b]) => a - b)
    .map(([point, { value, setAt }]) => ({ label: enumName(point), value: attachmentTokens(capture, value), setAt }));
  if (id === 0 && owner) {
    const { value, setAt } = owner.size;
    rows.push({ label: 'Size', value: [plain(`${value.width}×${value.height}`)], setAt });
  }
  return [
    ...rows,
    row('Draw buffers', asList(drawBuffers.value.map((buffer) => asEnum(buffer))), drawBuffers.setAt),
    row('Read buffer', asEnum(readBuffer.value), readBuffer.setAt),
  ];
}

export function renderbufferRows({ storage: { value, setAt } }: RenderbufferObject): Row[] {
  if (!value) return [row('Storage', asLiteral(null), setAt)];
  return [
    row('Format', asEnum(value.internalformat), setAt),
    row('Width', asNumber(value.width), setAt),
    row('Height', asNumber(value.height), setAt),
    row('Samples', asNumber(value.samples), setAt),
  ];
}
