import * as THREE from 'three';
import { createScene } from './scene.js';
import { camera, play, renderer } from './stage.js';

const { scene, animate } = createScene();
const knot = scene.getObjectByName('knot');

let frame = 0;
function polish() {
  knot.material.dispose();
  knot.material = new THREE.MeshPhysicalMaterial({ name: 'Lacquer', clearcoat: 1, defines: { COAT: frame } });
  knot.material.color.setHSL(frame / 100, 0.8, 0.5);
}

play((time) => {
  if (++frame % 30 === 0) polish();
  animate(time);
  renderer.render(scene, camera);
});
