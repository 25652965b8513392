import {
  type Adapter,
  callWatch,
  type Inputs,
  isMajorBetween,
  type PaintNames,
  type Part,
  type Undrawn,
} from '../naming/adapter.ts';
import { fileNameFrom, looseObject, sceneTree } from '../naming/scene-tree.ts';

interface TextureSource {
  uid: number;
  label?: unknown;
  _gpuData?: Record<number, { texture?: unknown } | undefined>;
}

interface Texture {
  label?: unknown;
  source?: TextureSource;
}

interface Container {
  label?: unknown;
  parent: Container | null;
  children: Container[];
  renderPipeId?: string;
  visible: boolean;
  renderable: boolean;
  culled?: boolean;
  texture?: Texture;
  shader?: { resources?: Record<string, unknown> };
}

interface Batch {
  start: number;
  elements?: { renderable?: Container; texture?: Texture; _indexStart: number; _textureId?: number }[] | null;
}

type Instruction = { renderPipeId?: string; container?: Container } & (Batch | Container);

export interface PixiRenderer {
  uid: number;
  gl?: unknown;
  renderPipes: Record<string, object>;
  texture: { _glTextures?: Record<number, { texture?: unknown } | undefined> };
  renderTarget: { renderTarget?: { colorTexture?: TextureSource } };
}

/** Class names don't survive minifying, so a type is read from the pipe that draws it. */
function typeOf({ renderPipeId, parent }: Container): string {
  if (!renderPipeId) return parent ? 'Container' : 'Stage';
  return renderPipeId[0].toUpperCase() + renderPipeId.slice(1);
}

const sceneObjectOf = sceneTree<Container>({
  // Some classes have their own name as a label.
  name: (node) => (node.label === 'Sprite' || node.label === typeOf(node) ? undefined : node.label),
  type: typeOf,
  parent: ({ parent }) => parent,
  siblings: (_, parent) => parent?.children,
});

const sourceNameOf = (source: TextureSource | undefined): string | undefined =>
  /^texturePool_/.test(String(source?.label)) ? undefined : fileNameFrom(source?.label);

function undrawnIn(root: Container): Undrawn[] {
  const found: Undrawn[] = [];
  const visit = (node: Container, inherited: Undrawn['reason'] | undefined): void => {
    const isHidden = !node.visible || !node.renderable || inherited === 'invisible';
    const reason = isHidden ? 'invisible' : node.culled ? 'culled' : inherited;
    if (reason && node.renderPipeId) found.push({ object: sceneObjectOf(node), reason });
    for (const child of node.children) visit(child, reason);
  };
  visit(root, undefined);
  return found;
}

export const pixiAdapter = (renderer: PixiRenderer, version: string | undefined): Adapter => ({
  engine: 'PixiJS',
  version,
  isKnownVersion: isMajorBetween(version, 8, 8) && 'renderPipes' in renderer,
  gl: () => renderer.gl,
  start({ follow, undrawn }) {
    const rootOf = (options: Container | { container: Container }): Container =>
      'container' in options ? options.container : options;
    const render = callWatch<[Container | { container: Container }]>({
      after: ({ args }) => undrawn(rootOf(args[0]), undrawnIn(rootOf(args[0]))),
    });
    const execute = callWatch<[Instruction]>();
    const filtered: Container[] = [];
    const filter = callWatch<[{ action: string; container?: Container }]>({
      before: ({ args: [{ action, container }] }) => action === 'pushFilter' && filtered.push(container as Container),
      after: ({ args: [{ action }] }) => action === 'popFilter' && filtered.pop(),
    });
    follow(renderer, 'render', render);
    for (const [name, pipe] of Object.entries(renderer.renderPipes)) {
      if (name === 'filter') follow(pipe, 'execute', filter);
      else if (pipe && 'execute' in pipe) follow(pipe, 'execute', execute);
    }

    const nameTexture = (inputs: Inputs, source: TextureSource | undefined, user: Container, label?: unknown): void => {
      const handle = source && (source._gpuData?.[renderer.uid] ?? renderer.texture._glTextures?.[source.uid])?.texture;
      inputs.texture(handle, sourceNameOf(source) ?? fileNameFrom(label), 'texture', sceneObjectOf(user).name);
    };

    const batchNames = (batch: Batch): PaintNames => {
      const parts: Part[] = [];
      const elements = batch.elements ?? [];
      for (const { renderable, _indexStart, _textureId: unit } of elements) {
        const object = renderable ? sceneObjectOf(renderable) : looseObject(batch, 'Batch');
        const last = parts.at(-1);
        if (object !== last?.object) parts.push({ first: _indexStart - batch.start, object, unit });
        else if (last.unit !== unit) last.unit = undefined;
      }
      const isOne = parts.length === 1;
      return {
        object: isOne ? parts[0].object : looseObject(batch, parts.length ? `Batch of ${parts.length}` : 'Batch'),
        geometry: 'Batch',
        hasNamedGeometry: true,
        parts: parts.length > 1 ? parts : undefined,
        partsBy: 'row',
        nameInputs(inputs) {
          for (const { renderable, texture } of elements)
            if (renderable) nameTexture(inputs, texture?.source, renderable, texture?.label);
        },
      };
    };

    const ownNames = (node: Container): PaintNames => ({
      object: sceneObjectOf(node),
      geometry: typeOf(node),
      nameInputs: (inputs) => nameTexture(inputs, node.texture?.source, node, node.texture?.label),
    });

    return () => {
      const inner = filtered.at(-1);
      const inside = inner && sceneObjectOf(inner).name;
      if (filter.running?.args[0].action === 'popFilter')
        return { pass: inside ? `${inside} filter` : 'Filter', nameInputs() {} };
      const root = render.running && sceneObjectOf(rootOf(render.running.args[0])).name;
      const own = sourceNameOf(renderer.renderTarget.renderTarget?.colorTexture);
      const pass = { pass: inside ?? root, target: own ?? (inside && `${inside} before its filter`) };
      const instruction = execute.running?.args[0];
      if (instruction?.renderPipeId === 'batch') return Object.assign(batchNames(instruction as Batch), pass);
      return instruction && 'children' in instruction ? Object.assign(ownNames(instruction), pass) : pass;
    };
  },
});
