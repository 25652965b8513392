import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { usePanel } from './contexts.ts';

/** Opens a file that is dropped anywhere on the window. */
export function DropZone(): VNode | null {
  const panel = usePanel();
  // Entering a child comes before leaving its parent, so the two are counted.
  const depth = useSignal(0);
  useLayoutEffect(() => {
    const listening = new AbortController();
    for (const type of ['dragenter', 'dragleave', 'dragover', 'drop'] as const) {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        if (type === 'dragenter') depth.value++;
        if (type === 'dragleave') depth.value = Math.max(0, depth.value - 1);
        if (type !== 'drop') return;
        depth.value = 0;
        const [file] = event.dataTransfer.files;
        if (file) panel.open(file, file.name);
      };
      addEventListener(type, listener, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [panel]);
  return depth.value > 0 ? <div class="drop-zone">Drop a .gltape file to open it</div> : null;
}
