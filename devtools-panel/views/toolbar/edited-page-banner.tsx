import type { VNode } from 'preact';
import { plural } from '../../../core/text/numbers.ts';
import { usePanel } from '../../ui/contexts.ts';
import { Button } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';

export function EditedPageBanner(): VNode | null {
  const panel = usePanel();
  const shaders = panel.host.page?.shaders;
  if (!shaders?.edited.value) return null;
  return (
    <div class="banner info">
      <Icon name="page" />
      <span role="status" aria-label="Edits in the page">
        The page runs with {plural(shaders.edited.value, 'edited shader')}.
      </span>
      <Button onClick={() => panel.attempt(() => shaders.takeBack())}>Take back</Button>
    </div>
  );
}
