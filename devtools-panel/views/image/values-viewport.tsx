import { type Signal, signal, useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import {
  CHANNEL_CHOICES,
  type Channels,
  fittedRange,
  flipped,
  type ImageValues,
  MARKS,
  type Mark,
  type Range,
  shownPicture,
  texelAt,
  wholeRangeOf,
} from '../../../analysis/images/display.ts';
import type { ImageRef } from '../../../core/state/image-ref.ts';
import { grouped, shortestFloat32 } from '../../../core/text/numbers.ts';
import { savePng } from '../../model/save-png.ts';
import { Select, Toggle, ToolButton } from '../../ui/controls.tsx';
import { PictureViewport, type Point, type Zoom } from '../../ui/picture-viewport.tsx';
import { ZoomChoice } from '../../ui/zoom-choice.tsx';

interface ValuesViewportProps {
  /** Names the picture and its controls. */
  label: string;
  /** For the saved file, where the label says too little. */
  name?: string;
  /** The range starts again when this changes, as it should for values of another format. */
  kind?: string;
  /** Keep it the same object for as long as it holds the same: `valuesOf` makes one from `ImageContents`. */
  image: ImageValues;
  /** The call that the picture is of. */
  call: number | string;
  picked: { value: Point | undefined };
  /** The image that the values are, if a click is to select what is seen in it. */
  source?: ImageRef;
  /** The range starts out fitted to the values. */
  fits?: boolean;
  isBehind?: boolean;
  /** More controls, at the start of the bar. */
  controls?: ComponentChildren;
  /** Words the value under the pointer, or at the picked pixel, in its own way. */
  readout?: { label: string; textAt(pixel: Point | undefined): string };
  /** More at the end of the line under the picture. */
  status?: ComponentChildren;
  /** What lies over the picture. */
  children?: ComponentChildren;
}

function RangeEnd({ label, value, onChange }: { label: string; value: number; onChange(to: number): void }): VNode {
  return (
    <input
      type="number"
      class="range-end"
      step="any"
      aria-label={label}
      title={label}
      value={Number.isInteger(value) ? value : shortestFloat32(value)}
      onChange={({ currentTarget }) => {
        if (Number.isFinite(currentTarget.valueAsNumber)) onChange(currentTarget.valueAsNumber);
        else currentTarget.valueAsNumber = value;
      }}
    />
  );
}

/** A component of its own, so that moving the pointer renders nothing else. */
function Readout(
  props: Pick<ValuesViewportProps, 'label' | 'image' | 'picked' | 'readout'> & { hovered: Signal<Point | undefined> },
): VNode {
  const { label, image, picked, readout, hovered } = props;
  const at = hovered.value ?? picked.value;
  if (readout)
    return (
      <span class="texel" role="status" aria-label={readout.label}>
        {readout.textAt(at)}
      </span>
    );
  const isInside = at && at.x < image.width && at.y < image.height;
  return (
    <span class="texel" role="status" aria-label={`${label} value`} title="x and y from the top left, then the value">
      <span class="token-note">{isInside ? `${at.x}, ${at.y}` : `${image.width}×${image.height}`}</span>
      {isInside && ` ${texelAt(image, at.x, at.y)?.join(' ') ?? 'no value'}`}
    </span>
  );
}

/** Values of any type as a picture: channels, range, flip, zoom, the exact value under the pointer, and saving. */
export function ValuesViewport(props: ValuesViewportProps): VNode {
  const { label, name = label, kind, image, call, picked, fits, isBehind, controls, status, children } = props;
  const zoom = useSignal<Zoom>('fit');
  const hovered = useSignal<Point | undefined>(undefined);
  const isFlipped = useSignal(false);
  const wanted = useSignal<Channels>('rgb');
  const scale = useMemo(() => signal<Range | 'fit' | 'whole'>(fits ? 'fit' : 'whole'), [kind, fits]);
  const { components } = image;
  const choices = CHANNEL_CHOICES.filter(
    (choice) => choice === 'rgb' || (components > 1 && 'rgba'.indexOf(choice.slice(-1)) < components),
  );
  const channels = choices.includes(wanted.value) ? wanted.value : 'rgb';
  const { range, picture } = useMemo(() => {
    const asked = scale.value;
    const range = asked === 'fit' ? fittedRange(image, channels) : asked === 'whole' ? wholeRangeOf(image) : asked;
    return { range, picture: shownPicture(image, channels, range) };
  }, [image, channels, scale.value]);
  const setScale = (to: typeof scale.value): void => {
    scale.value = to;
  };
  return (
    <div class="view values">
      <div class="bar wrapping">
        {controls}
        {choices.length > 1 && (
          <Select
            label="Channels"
            value={channels}
            options={choices.map((choice) => [
              choice,
              (choice === 'rgb' ? choice.slice(0, components) : choice).toUpperCase(),
            ])}
            onChange={(to) => {
              wanted.value = to;
            }}
          />
        )}
        <span class="range">
          <RangeEnd label="Value shown as black" value={range[0]} onChange={(to) => setScale([to, range[1]])} />
          <span class="ramp" />
          <RangeEnd label="Value shown as white" value={range[1]} onChange={(to) => setScale([range[0], to])} />
          <ToolButton
            label="Fit the range to the values"
            icon="fitRange"
            iconOnly
            pressed={scale.value === 'fit'}
            onClick={() => setScale(scale.value === 'fit' ? 'whole' : 'fit')}
          />
        </span>
        <Toggle label="Flip vertically" icon="flip" iconOnly value={isFlipped} />
        <ZoomChoice label={`${label} scale`} zoom={zoom} />
        <ToolButton
          label="Save as PNG"
          icon="save"
          iconOnly
          onClick={() => savePng(isFlipped.value ? flipped(picture) : picture, `${name} call ${call}`)}
        />
      </div>
      <div class="stage" aria-busy={isBehind}>
        <PictureViewport
          label={label}
          picture={picture}
          call={call}
          alpha="straight"
          isFlipped={isFlipped.value}
          zoom={zoom}
          hovered={hovered}
          picked={picked}
          selects={props.source && { pane: 'images', image: props.source, call: call as number }}
        >
          {children}
        </PictureViewport>
      </div>
      <div class="bar wrapping under">
        <Readout label={label} image={image} picked={picked} readout={props.readout} hovered={hovered} />
        {Object.entries(picture.marks).map(([mark, count]) => (
          <span key={mark} class="figure">
            <span class="swatch" style={{ background: `rgb(${MARKS[mark as Mark].join(' ')})` }} /> {mark}:{' '}
            {grouped(count)}
          </span>
        ))}
        {status}
      </div>
    </div>
  );
}
