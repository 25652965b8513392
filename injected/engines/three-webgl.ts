import { type Adapter, callWatch, type PaintNames } from '../naming/adapter.ts';
import { nameFrom } from '../naming/scene-tree.ts';
import {
  drawNames,
  ENGINE,
  isKnownRevision,
  type Material,
  type Named,
  nameMaterial,
  nameOf,
  type Object3D,
  type RenderTarget,
  sceneObjectOf,
  screenQuadIn,
  targetNameOf,
  undrawnLister,
} from './three-scene.ts';

export interface WebGLRenderer {
  getContext(): unknown;
  getRenderTarget(): RenderTarget | null;
  shadowMap: object;
  properties: { get(thing: object): { __webglTexture?: unknown } };
}

type Light = Object3D & { shadow?: { map?: RenderTarget; mapPass?: RenderTarget } };
type DrawArgs = [camera: Object3D, scene: Object3D | null, geometry: Named, material: Material, object: Object3D];

export const threeWebGLAdapter = (renderer: WebGLRenderer, revision: string | undefined): Adapter => ({
  engine: ENGINE,
  version: revision,
  isKnownVersion: isKnownRevision(revision),
  gl: () => renderer.getContext(),
  start({ follow, undrawn }) {
    const lister = undrawnLister(undrawn);
    const askedTargets = new WeakMap<object, RenderTarget | null>();
    const render = callWatch<[Object3D, Object3D]>({
      before: (call) => askedTargets.set(call, renderer.getRenderTarget()),
      after: lister.after,
    });
    const shadows = callWatch<[Light[]]>();
    const draw = callWatch<DrawArgs>({
      before: ({ args }) => shadows.running || lister.handed(render.running, args[4]),
    });
    follow(renderer, 'render', render);
    follow(renderer, 'renderBufferDirect', draw);
    follow(renderer, 'clear', callWatch());
    follow(renderer.shadowMap, 'render', shadows);

    const passNames = (): PaintNames => {
      const target = renderer.getRenderTarget();
      const light = shadows.running?.args[0].find(({ shadow }) => shadow?.map === target || shadow?.mapPass === target);
      if (target && light) {
        const name = `${sceneObjectOf(light).name} shadow map`;
        return { pass: name, target: light.shadow?.map === target ? name : `${name}, half blurred`, castsShadow: true };
      }
      const root = render.running?.args[0];
      const quadMaterial = root && (screenQuadIn(root)?.material as Material | undefined);
      const name = targetNameOf(target);
      if (quadMaterial) return { pass: nameFrom(quadMaterial.name) ?? name ?? nameOf(quadMaterial), target: name };
      // What glass shows is drawn first, to a target of the renderer's own that has mipmaps.
      if (render.running && target !== askedTargets.get(render.running) && target?.texture?.generateMipmaps)
        return { pass: 'Transmission' };
      return { pass: root && nameOf(root), target: name };
    };

    return () => {
      const pass = passNames();
      if (!draw.running) return pass;
      const [, , geometry, material, object] = draw.running.args;
      const isQuad = render.running && object === screenQuadIn(render.running.args[0]) && !nameFrom(object.name);
      return Object.assign(isQuad ? { material: nameOf(material) } : drawNames(object, geometry, material), pass, {
        nameInputs: (inputs) =>
          nameMaterial(inputs, material, (texture) => renderer.properties.get(texture).__webglTexture),
      } satisfies PaintNames);
    };
  },
});
