import type { Signal } from '@preact/signals';
import type { VNode } from 'preact';
import { Select } from './controls.tsx';
import { ZOOMS, type Zoom } from './picture-viewport.tsx';

const OPTIONS = [['fit', 'Fit'] as const, ...ZOOMS.map((zoom) => [String(zoom), `${zoom * 100}%`] as const)];

export function ZoomChoice({ label, zoom }: { label: string; zoom: Signal<Zoom> }): VNode {
  return (
    <Select
      label={label}
      value={String(zoom.value)}
      options={OPTIONS}
      onChange={(to) => {
        zoom.value = to === 'fit' ? to : Number(to);
      }}
    />
  );
}
