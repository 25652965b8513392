import * as THREE from 'three';
import { EffectComposer } from 'three/addons/postprocessing/EffectComposer.js';
import { OutputPass } from 'three/addons/postprocessing/OutputPass.js';
import { RenderPass } from 'three/addons/postprocessing/RenderPass.js';
import { UnrealBloomPass } from 'three/addons/postprocessing/UnrealBloomPass.js';
import { createScene } from './scene.js';
import { camera, play, renderer } from './stage.js';

const { scene, animate } = createScene();
scene.getObjectByName('knot').material = new THREE.MeshLambertMaterial({
  name: 'Coral',
  color: '#ff7a59',
  vertexColors: true,
});

const size = renderer.getSize(new THREE.Vector2());
const target = new THREE.WebGLRenderTarget(size.x, size.y, { type: THREE.HalfFloatType, samples: 4 });
const composer = new EffectComposer(renderer, target);
composer.addPass(new RenderPass(scene, camera));
composer.addPass(new UnrealBloomPass(size, 0.25, 0.3, 0.6));
composer.addPass(new OutputPass());
addEventListener('resize', () => composer.setSize(innerWidth, innerHeight));

play((time) => {
  animate(time);
  composer.render();
});
