import type { UndrawnReason } from '../../core/format/subjects.ts';
import {
  type Adapter,
  callWatch,
  type Inputs,
  isMajorBetween,
  type PaintNames,
  type Part,
  type Undrawn,
} from '../naming/adapter.ts';
import { fileNameFrom, looseObject, nameFrom, sceneTree } from '../naming/scene-tree.ts';

interface Component {
  enabled: boolean;
  type?: string;
  layers: number[];
  batchGroupId: number;
  meshInstances?: MeshInstance[] | null;
}

interface GraphNode {
  name?: unknown;
  parent: GraphNode | null;
  children: GraphNode[];
  enabled: boolean;
  render?: Component;
  model?: Component;
}

interface MeshInstance {
  node: GraphNode;
  material: { name?: unknown } | null;
  mesh: { primitive: { count: number }[] };
  visible: boolean;
  cull: boolean;
}

interface Texture {
  name?: unknown;
  impl?: { _glTexture?: unknown };
}

export interface PlayCanvasApp {
  root: GraphNode;
  renderer?: { shadowRenderer: object } | null;
  systems: { camera?: { cameras: { layers: number[] }[] } };
  _batcher?: { _batchList?: { meshInstance: MeshInstance; origMeshInstances: MeshInstance[] }[] } | null;
  graphicsDevice: {
    gl?: unknown;
    canvas: { getAttribute?(name: string): string | null };
    renderTarget: { name?: unknown } | null;
    shader: { name?: unknown; impl: { samplers: { scopeId: { name: string; value: Texture | null } }[] } } | null;
  };
}

const ownName = (name: unknown): string | undefined => (name === 'Untitled' ? undefined : nameFrom(name));
/** A generated shader's name goes on with its options. */
const shaderNameOf = (shader: { name?: unknown } | null): string | undefined => ownName(shader?.name)?.split('-')[0];
const materialNameOf = ({ material }: MeshInstance): string => ownName(material?.name) ?? 'Material';

const sceneObjectOf = sceneTree<GraphNode>({
  name: ({ name }) => ownName(name),
  type: (node) => (node.parent || node.children.length === 0 ? 'Entity' : 'Root'),
  parent: ({ parent }) => parent,
  siblings: (_, parent) => parent?.children,
});

function undrawnIn({ root, systems }: PlayCanvasApp): Undrawn[] {
  const seenLayers = new Set(systems.camera?.cameras.flatMap(({ layers }) => layers));
  const reasonFor = (node: GraphNode, component: Component, instance: MeshInstance): UndrawnReason | undefined => {
    if (!node.enabled || !component.enabled || !instance.visible) return 'invisible';
    if (!component.layers.some((layer) => seenLayers.has(layer))) return 'layer';
    return instance.cull && component.batchGroupId < 0 ? 'culled' : undefined;
  };
  const found: Undrawn[] = [];
  const visit = (node: GraphNode): void => {
    const component = node.render ?? node.model;
    for (const instance of component?.meshInstances ?? []) {
      const reason = reasonFor(node, component as Component, instance);
      if (reason) found.push({ object: sceneObjectOf(instance.node), reason, material: materialNameOf(instance) });
    }
    node.children.forEach(visit);
  };
  visit(root);
  return found;
}

/** The objects that were merged into a batch, if their indices account for all of its own. */
function batchNames(app: PlayCanvasApp, instance: MeshInstance): PaintNames | undefined {
  const batch = app._batcher?._batchList?.find(({ meshInstance }) => meshInstance === instance);
  if (!batch) return undefined;
  let rows = 0;
  const parts = batch.origMeshInstances.map(({ node, mesh }): Part => {
    rows += mesh.primitive[0].count;
    return { first: rows - mesh.primitive[0].count, object: sceneObjectOf(node) };
  });
  return {
    object: looseObject(batch, `Batch of ${parts.length}`),
    parts: rows === instance.mesh.primitive[0].count ? parts : undefined,
    partsBy: 'row',
  };
}

export function playCanvasAdapter(app: PlayCanvasApp, announced?: string): Adapter {
  const version = announced ?? /\d\S*/.exec(app.graphicsDevice?.canvas.getAttribute?.('data-engine') ?? '')?.[0];
  return {
    engine: 'PlayCanvas',
    version,
    isKnownVersion: isMajorBetween(version, 2, 2),
    gl: () => app.graphicsDevice.gl,
    start({ follow, undrawn }) {
      const drawn = new Set<number>();
      const layer = callWatch<[unknown, unknown, { name?: unknown } | null]>();
      const shadow = callWatch<[unknown, { _node: GraphNode }]>();
      const placing = callWatch<[MeshInstance]>({
        before: ({ args }) => shadow.running || drawn.add(sceneObjectOf(args[0].node).id),
      });
      const draw = callWatch<[primitive: { count: number }]>();
      const listUndrawn = (): void =>
        undrawn(
          app,
          undrawnIn(app).filter(({ object }) => !drawn.has(object.id)),
        );
      // An application has no renderer while it is being made, or once it is destroyed.
      const followRenderer = (): void => {
        if (!app.renderer) return;
        follow(app.renderer, 'renderForwardLayer', layer);
        follow(app.renderer, 'setMeshInstanceMatrices', placing);
        follow(app.renderer.shadowRenderer, 'submitCasters', shadow);
        follow(app.graphicsDevice, 'draw', draw);
      };
      const beginFrame = (): void => {
        followRenderer();
        drawn.clear();
      };
      followRenderer();
      follow(app, 'render', callWatch({ before: beginFrame, after: listUndrawn }));

      const nameTextures = (inputs: Inputs): void => {
        for (const { scopeId } of app.graphicsDevice.shader?.impl.samplers ?? []) {
          const { name, value } = scopeId;
          inputs.texture(value?.impl?._glTexture, fileNameFrom(value?.name), name.replace(/^texture_/, ''));
        }
      };

      const passNames = (): PaintNames => {
        if (!shadow.running)
          return {
            pass: nameFrom(layer.running?.args[2]?.name),
            target: ownName(app.graphicsDevice.renderTarget?.name),
          };
        const pass = `${sceneObjectOf(shadow.running.args[1]._node).name} shadow map`;
        return { pass, target: pass, castsShadow: true };
      };

      return () => {
        const pass = passNames();
        if (!draw.running) return pass;
        const instance = placing.last?.args[0];
        if (!instance?.mesh.primitive.includes(draw.running.args[0]))
          return { ...pass, pass: pass.pass ?? shaderNameOf(app.graphicsDevice.shader), nameInputs: nameTextures };
        const { node } = instance;
        const shape = (node.render ?? node.model)?.type;
        return {
          ...pass,
          object: sceneObjectOf(node),
          material: materialNameOf(instance),
          geometry: shape && shape !== 'asset' ? shape : 'Mesh',
          ...(node === app.root && batchNames(app, instance)),
          nameInputs(inputs) {
            if (!shadow.running)
              inputs.program(ownName(instance.material?.name), shaderNameOf(app.graphicsDevice.shader));
            nameTextures(inputs);
          },
        };
      };
    },
  };
}
