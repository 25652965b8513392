import { enumName } from '../../../core/api/enum-names.ts';
import * as GL from '../../../core/api/gl.ts';
import type { Capture } from '../../../core/format/capture.ts';
import { type ContextState, TEXTURE_TARGETS } from '../../../core/state/model/context-state.ts';
import type { SamplerObject, TextureImage, TextureObject } from '../../../core/state/model/objects.ts';
import { NEVER } from '../../../core/state/model/slot.ts';
import { parameterOf, SAMPLING_PARAMETERS } from '../../../core/state/rules/textures.ts';
import { asEnum, asLiteral } from '../../values/decoded.ts';
import { asTextureUnit, decodeParameter } from '../../values/parameter-values.ts';
import { note, plain, toTokens } from '../../values/tokens.ts';
import type { Row } from '../../values/tree.ts';
import { bindingRow, heading, isInUse, row } from './parts.ts';

export function samplingRows(object: TextureObject | SamplerObject): Row[] {
  return [...SAMPLING_PARAMETERS].flatMap(([pname, { needs, textureOnly }]) => {
    if ((needs && !object.owner?.has(needs)) || (textureOnly && object.kind === 'sampler')) return [];
    const value = decodeParameter(pname, parameterOf(object, pname));
    return [row(enumName(pname), value, object.parameters.get(pname)?.setAt ?? NEVER)];
  });
}

function imageRow(texture: TextureObject, image: TextureImage): Row {
  const face = texture.target === GL.TEXTURE_CUBE_MAP ? ` ${enumName(image.target).slice(-'POSITIVE_X'.length)}` : '';
  const layered = texture.target === GL.TEXTURE_3D || texture.target === GL.TEXTURE_2D_ARRAY;
  const size = [image.width, image.height, ...(layered ? [image.depth] : [])].join('×');
  return {
    label: `Level ${image.level}${face}`,
    value: [...toTokens(asEnum(image.internalformat)), plain(` ${size}`)],
    setAt: image.setAt,
  };
}

export function textureRows(texture: TextureObject): Row[] {
  const images = [...texture.images].sort(([a], [b]) => a - b).map(([, image]) => imageRow(texture, image));
  return [
    row('Target', asEnum(texture.target)),
    row('Immutable', asLiteral(texture.immutableLevels > 0)),
    ...heading('Images', images),
    ...heading('Parameters', samplingRows(texture)),
  ];
}

/** Each bound texture's parameters are under it, but for those that the unit's sampler overrides. */
export function unitRows(capture: Capture, { units, activeUnit }: ContextState): Row[] {
  const bindings = units.flatMap(({ textures, sampler }, unit) => {
    const overriding = sampler.value ? samplingRows(sampler.value) : [];
    const isOwn = ({ label }: Row): boolean => !overriding.some((parameter) => parameter.label === label);
    const rows = textures.flatMap((binding, n): Row[] => {
      if (!isInUse(binding)) return [];
      const bound = bindingRow(capture, `${unit} ${enumName(TEXTURE_TARGETS[n])}`, binding);
      if (!binding.value) return [bound];
      if (sampler.value) bound.value.push(note(', read through the sampler'));
      return [{ ...bound, children: samplingRows(binding.value).filter(isOwn), folded: true, summarized: true }];
    });
    if (isInUse(sampler)) {
      rows.push({ ...bindingRow(capture, `${unit} sampler`, sampler), children: overriding, folded: true });
    }
    return rows;
  });
  return [row('ACTIVE_TEXTURE', asTextureUnit(GL.TEXTURE0 + activeUnit.value), activeUnit.setAt), ...bindings];
}
