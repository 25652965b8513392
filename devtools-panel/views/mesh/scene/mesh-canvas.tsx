import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useSession } from '../../../ui/contexts.ts';
import { ToolButton } from '../../../ui/controls.tsx';
import { useSize } from '../../../ui/use-size.ts';
import { type Camera, panned, turned, zoomed } from './camera.ts';
import { Guides } from './guides.tsx';
import { MeshRenderer, type Scene } from './renderer.ts';
import { inRoom, sphereAround } from './space.ts';

const DRAG_PIXELS = 4;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Dragging orbits, and pans with Shift or another button. The wheel zooms, and a click picks a primitive. */
export function MeshCanvas({ label, scene }: { label: string; scene: Scene }): VNode {
  const { inspector } = useSession();
  const { space, inspection } = scene;
  const selected = inspector.selection.value.primitive;
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const renderer = useRef<MeshRenderer | undefined>(undefined);
  const dragged = useRef(0);
  const size = useSize(box);
  const moved = useSignal<{ call: number; camera: Camera } | undefined>(undefined);
  const repaints = useSignal(0);
  const angles = space.isFlat
    ? { yaw: 0, pitch: 0 }
    : space.volume
      ? { yaw: 0.3, pitch: 0.18 }
      : { yaw: 0.6, pitch: 0.45 };
  const camera = moved.value?.call === inspection.ask.call ? moved.value.camera : { ...space.overview, ...angles };
  const move = (to: Camera): void => {
    moved.value = { call: inspection.ask.call, camera: to };
  };
  const rows = selected === undefined ? inspector.selectedRows.value : inspector.rowsOf(selected);

  useLayoutEffect(() => {
    renderer.current = new MeshRenderer(canvas.current as HTMLCanvasElement);
    return () => renderer.current?.release();
  }, []);
  useLayoutEffect(() => {
    if (!size) return;
    const portions = renderer.current?.draw(scene, camera);
    let frame = requestAnimationFrame(function next() {
      if (portions?.next().done === false) frame = requestAnimationFrame(next);
    });
    return () => cancelAnimationFrame(frame);
  }, [scene, size, moved.value, repaints.value]);

  const frameSelection = (): void => {
    const places = rows.flatMap((row) =>
      inspection.invocationOfRow[row] < 0 ? [] : [inRoom(space, inspection.invocationOfRow[row])],
    );
    const { center, radius } = places.length > 0 ? sphereAround(places) : space.mesh;
    move({
      ...camera,
      center,
      radius: places.length > 1 ? radius * 3 : places.length ? space.mesh.radius / 8 : radius,
    });
  };
  const reset = (): void => {
    moved.value = undefined;
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey } = event;
    const [x, y] = ARROWS[key] ?? [];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (x !== undefined && y !== undefined)
      move(shiftKey ? panned(camera, x / 20, y / 20) : turned(camera, x / 8, y / 8));
    else if (key === '+' || key === '=' || key === '-') move(zoomed(camera, key === '-' ? 0.8 : 1.25));
    else if (key === '0') reset();
    else if (key === 'f') frameSelection();
    else if (key === 'Escape' && rows.length > 0) inspector.pickPrimitive(undefined);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  const pick = ({ offsetX, offsetY }: PointerEvent): void => {
    const [x, y] = [offsetX, offsetY].map((value) => Math.floor(value * devicePixelRatio));
    const primitive = renderer.current?.pick(scene, camera, x, y) ?? -1;
    inspector.pickPrimitive(primitive < 0 ? undefined : primitive);
    repaints.value++;
  };

  return (
    <div class="mesh-stage" ref={box}>
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label={`${label}: arrow keys orbit, + and - zoom`}
        width={Math.max(1, Math.round((size?.width ?? 0) * devicePixelRatio))}
        height={Math.max(1, Math.round((size?.height ?? 0) * devicePixelRatio))}
        onKeyDown={onKeyDown}
        onDblClick={frameSelection}
        onContextMenu={(event) => event.preventDefault()}
        onWheel={(event) => {
          event.preventDefault();
          move(zoomed(camera, 2 ** (-event.deltaY * (event.deltaMode ? 0.1 : 0.003))));
        }}
        onPointerDown={(event) => {
          dragged.current = 0;
          event.currentTarget.setPointerCapture(event.pointerId);
        }}
        onPointerMove={({ currentTarget, pointerId, movementX, movementY, shiftKey, buttons }) => {
          if (!size || !currentTarget.hasPointerCapture(pointerId)) return;
          const side = Math.min(size.width, size.height);
          dragged.current += Math.hypot(movementX, movementY);
          if (dragged.current < DRAG_PIXELS) return;
          const now = moved.peek()?.call === inspection.ask.call ? (moved.peek()?.camera as Camera) : camera;
          move(
            shiftKey || buttons > 1
              ? panned(now, movementX / side, movementY / side)
              : turned(now, movementX / 100, movementY / 100),
          );
        }}
        onPointerUp={(event) => {
          if (event.button === 0 && dragged.current < DRAG_PIXELS) pick(event);
        }}
      />
      {size && (
        <Guides scene={scene} camera={camera} size={size} rows={rows} pickedRow={inspector.selection.value.row} />
      )}
      <span class="mesh-caption">{label}</span>
      <span class="mesh-tools">
        <ToolButton
          label="Zoom to the selection"
          hint="Zoom to the selection, or to the mesh (F)"
          icon="target"
          iconOnly
          onClick={frameSelection}
        />
        <ToolButton label="Reset the view" hint="Reset the view (0)" icon="reset" iconOnly onClick={reset} />
      </span>
    </div>
  );
}
