// three.js's `WebGPURenderer`, where it draws with WebGL 2.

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
  screenQuadIn,
  targetNameOf,
  undrawnLister,
} from './three-scene.ts';

interface Backend {
  gl?: unknown;
  get(thing: object): { textureGPU?: unknown };
}

export interface WebGPURenderer {
  backend: Backend;
  getRenderTarget(): RenderTarget | null;
}

interface RenderObject {
  object: Object3D;
  geometry: Named;
  material: Material;
}

export const threeWebGPUAdapter = (renderer: WebGPURenderer, revision: string | undefined): Adapter => ({
  engine: ENGINE,
  version: revision,
  isKnownVersion: isKnownRevision(revision),
  gl: () => renderer.backend.gl,
  start({ follow, undrawn }) {
    const lister = undrawnLister(undrawn);
    const draw = callWatch<[RenderObject]>({ before: ({ args }) => lister.handed(render.running, args[0].object) });
    // The renderer takes another backend when it finds that there is no WebGPU.
    const followBackend = (): void => follow(renderer.backend, 'draw', draw);
    const render = callWatch<[Object3D, Object3D]>({ before: followBackend, after: lister.after });
    followBackend();
    follow(renderer, '_renderScene', render);
    // An object whose program is not ready gets this far, and no further.
    follow(
      renderer,
      '_renderObjectDirect',
      callWatch<[Object3D]>({ before: ({ args }) => lister.handed(render.running, args[0]) }),
    );

    const passNames = (): PaintNames => {
      const root = render.running?.args[0];
      const target = targetNameOf(renderer.getRenderTarget());
      if (root?.overrideMaterial?.isShadowPassMaterial) {
        // The scene goes by this name while it is drawn for a light.
        const light = /^Shadow Map \[ (.*) \]$/s.exec(nameFrom(root.name) ?? '')?.[1].replace(/^ID: /, 'Light ');
        const name = light ? `${light} shadow map` : 'Shadow map';
        return { pass: name, target: name, castsShadow: true };
      }
      if (!root?.material || !screenQuadIn(root)) return { pass: root && nameOf(root), target };
      return { pass: nameFrom(root.name) ?? nameOf(root.material as Material), target };
    };

    return () => {
      const pass = passNames();
      if (!draw.running) return pass;
      const { object, geometry, material } = draw.running.args[0];
      const isQuad = 'isQuadMesh' in object;
      return Object.assign(isQuad ? { material: nameOf(material) } : drawNames(object, geometry, material), pass, {
        nameInputs: (inputs) => nameMaterial(inputs, material, (texture) => renderer.backend.get(texture).textureGPU),
      } satisfies PaintNames);
    };
  },
});
