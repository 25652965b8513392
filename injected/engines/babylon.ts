import type { UndrawnReason } from '../../core/format/subjects.ts';
import { type Adapter, callWatch, type Inputs, isMajorBetween, type PaintNames } from '../naming/adapter.ts';
import { fileNameFrom, looseObject, nameFrom, sceneTree } from '../naming/scene-tree.ts';

interface Named {
  name?: unknown;
  getClassName?(): string;
}

interface Texture extends Named {
  displayName?: unknown;
  isRenderTarget?: boolean;
  _texture?: { _hardwareTexture?: { underlyingResource?: unknown } };
}

interface Material extends Named {
  getActiveTextures(): Texture[];
}

interface Mesh extends Named {
  parent: Mesh | null;
  _children: Mesh[] | null;
  _scene: Scene;
  material: Material | null;
  geometry?: { id?: unknown } | null;
  subMeshes?: unknown[];
  isVisible: boolean;
  visibility: number;
  layerMask: number;
  isBlocked: boolean;
  hasThinInstances?: boolean;
  alwaysSelectAsActiveMesh: boolean;
  _instanceDataStorage?: { manualUpdate?: boolean };
  isEnabled(): boolean;
  isInFrustum(planes: unknown): boolean;
}

/** Particle systems, sprite managers and layers: each draws itself. */
type Renderable = Named & { particleTexture?: Texture; texture?: Texture };

interface Scene {
  meshes: Mesh[];
  rootNodes: Mesh[];
  particleSystems?: Renderable[];
  spriteManagers?: Renderable[];
  layers?: Renderable[];
  postProcesses?: object[];
  activeCamera: { renderPassId?: number; layerMask: number; _postProcesses: (object | null)[] } | null;
  frustumPlanes: unknown;
  getActiveMeshes(): { data: Mesh[]; length: number };
}

export interface BabylonEngine {
  constructor: { Version?: string };
  _gl: unknown;
  scenes: Scene[];
  postProcesses: object[];
  currentRenderPassId?: number;
  _currentEffect: unknown;
  _currentRenderTarget: { label?: unknown } | null;
  onNewSceneAddedObservable: { add(listener: (scene: Scene) => void): unknown; remove(observer: unknown): void };
}

type Batch = { renderSelf: boolean[]; visibleInstances: (Mesh[] | null)[] };
type SubMesh = { _id: number; getMaterial(): Material | null };
type MeshArgs = [Mesh, SubMesh, unknown, unknown, Batch, isInstanced: boolean, unknown, Material | undefined];

const typeOf = (thing: Named): string => thing.getClassName?.() ?? 'Object';
const nameOf = (thing: Named): string => nameFrom(thing.name) ?? typeOf(thing);

const sceneObjectOf = sceneTree<Mesh>({
  name: ({ name }) => name,
  type: typeOf,
  parent: ({ parent }) => parent,
  siblings: (node, parent) => (parent ? parent._children : node._scene.rootNodes) ?? undefined,
});

/** A geometry that the page did not name has a random id. */
const geometryNameOf = ({ geometry }: Mesh): string | undefined =>
  /^[\da-f]{8}-[\da-f]{4}-/.test(String(geometry?.id)) ? undefined : nameFrom(geometry?.id);

function nameTextures(inputs: Inputs, textures: (Texture | undefined)[]): void {
  for (const texture of textures) {
    const name = nameFrom(texture?.displayName) ?? fileNameFrom(texture?.name);
    inputs.texture(texture?._texture?._hardwareTexture?.underlyingResource, name, 'texture');
  }
}

function meshNames([mesh, subMesh, , , batch, isInstanced, , drawnWith]: MeshArgs, draws: number): PaintNames {
  const own = mesh.hasThinInstances || mesh._instanceDataStorage?.manualUpdate;
  const instances = batch.visibleInstances[subMesh._id] ?? [];
  const all = own ? [mesh] : batch.renderSelf[subMesh._id] ? [mesh, ...instances] : instances;
  const isShared = isInstanced && all.length > 1;
  const material = drawnWith ?? subMesh.getMaterial();
  const geometry = geometryNameOf(mesh);
  return {
    object: sceneObjectOf((isShared ? mesh : all[isInstanced ? 0 : draws]) ?? mesh),
    material: material ? nameOf(material) : undefined,
    geometry: geometry ?? 'Geometry',
    hasNamedGeometry: geometry !== undefined,
    parts: isShared ? all.map((each, first) => ({ first, object: sceneObjectOf(each) })) : undefined,
    partsBy: 'instance',
    nameInputs(inputs) {
      if (drawnWith) inputs.program(nameFrom(drawnWith.name), typeOf(drawnWith));
      nameTextures(inputs, material?.getActiveTextures() ?? []);
    },
  };
}

function reasonFor(mesh: Mesh, scene: Scene): UndrawnReason | undefined {
  if (!mesh.isEnabled() || !mesh.isVisible || !(mesh.visibility > 0)) return 'invisible';
  if ((mesh.layerMask & (scene.activeCamera?.layerMask ?? -1)) === 0) return 'layer';
  return mesh.alwaysSelectAsActiveMesh || mesh.isInFrustum(scene.frustumPlanes) ? undefined : 'culled';
}

/** The prototype that defines a method. A build of modules has no global to find a class by. */
function definerOf(thing: object | null, method: string): object | undefined {
  let owner = thing && Object.getPrototypeOf(thing);
  while (owner && !Object.hasOwn(owner, method)) owner = Object.getPrototypeOf(owner);
  return owner ?? undefined;
}

export const babylonAdapter = (engine: BabylonEngine): Adapter => ({
  engine: 'Babylon.js',
  version: engine.constructor.Version,
  isKnownVersion: isMajorBetween(engine.constructor.Version, 6, 9),
  gl: () => engine._gl,
  start({ follow, atEnd, undrawn }) {
    const mesh = callWatch<MeshArgs>();
    const renderable = callWatch<unknown, Renderable>();
    const postProcess = callWatch<unknown, Named & { getEffect(): unknown }>();
    const seen = new Set<object>();
    const followClasses = (things: (object | null)[] | undefined, method: string, watch: object): void => {
      for (const thing of things ?? []) {
        const prototype = thing && Object.getPrototypeOf(thing);
        if (!prototype || seen.has(prototype)) continue;
        seen.add(prototype);
        const owner = definerOf(thing, method);
        if (owner) follow(owner, method, watch as typeof mesh);
      }
    };
    const followContents = (scene: Scene): void => {
      followClasses(scene.meshes, '_processRendering', mesh);
      for (const list of [scene.particleSystems, scene.spriteManagers, scene.layers])
        followClasses(list, 'render', renderable);
      for (const list of [engine.postProcesses, scene.postProcesses]) followClasses(list, 'apply', postProcess);
    };
    const render = callWatch<unknown, Scene>({ before: ({ self }) => followContents(self) });
    const camera = callWatch<unknown, Scene>({
      after({ self: scene }) {
        const { data, length } = scene.getActiveMeshes();
        const active = new Set(data.slice(0, length));
        const objects = scene.meshes.flatMap((each) => {
          const reason = !active.has(each) && each.subMeshes?.length && !each.isBlocked && reasonFor(each, scene);
          const material = reason && each.material ? nameOf(each.material) : undefined;
          return reason ? [{ object: sceneObjectOf(each), reason, material }] : [];
        });
        undrawn(scene, objects);
      },
    });
    const followScene = (scene: Scene): void => {
      follow(scene, 'render', render);
      follow(scene, '_renderForCamera', camera);
    };
    for (const scene of engine.scenes) {
      followScene(scene);
      followContents(scene);
    }
    // Called from a scene's constructor, where a throw would reach the page.
    const observer = engine.onNewSceneAddedObservable.add((scene) => '_renderForCamera' in scene && followScene(scene));
    atEnd(() => engine.onNewSceneAddedObservable.remove(observer));

    const passNames = (): PaintNames => {
      const label = nameFrom(engine._currentRenderTarget?.label);
      const light = label && /^(.*)_shadowMap$/s.exec(label)?.[1];
      if (light) return { pass: `${light} shadow map`, target: `${light} shadow map`, castsShadow: true };
      const target = label?.replace(/^PostProcessRTT-(.*)/s, '$1 input');
      const isMain = engine.currentRenderPassId === (camera.running ?? render.running)?.self.activeCamera?.renderPassId;
      return { pass: isMain || target !== label || !label ? 'Scene' : label, target };
    };

    return () => {
      const pass = passNames();
      if (mesh.running) return Object.assign(meshNames(mesh.running.args, mesh.running.draws), pass);
      if (renderable.running) {
        const { self } = renderable.running;
        const nameInputs = (inputs: Inputs): void => nameTextures(inputs, [self.particleTexture, self.texture]);
        return { ...pass, object: looseObject(self, nameOf(self)), nameInputs };
      }
      const step = postProcess.last?.self;
      if (!step || step.getEffect() !== engine._currentEffect) return pass;
      return { pass: nameOf(step), target: pass.target, nameInputs() {} };
    };
  },
});
