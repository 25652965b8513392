import * as THREE from 'three';
import { createScene } from './scene.js';

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.NeutralToneMapping;
document.body.append(renderer.domElement);

const camera = new THREE.PerspectiveCamera(38, 1, 1, 100);
const { scene, animate } = createScene();

function resize() {
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(1, camera.aspect / 1.15);
  camera.updateProjectionMatrix();
}
addEventListener('resize', resize);
resize();

renderer.setAnimationLoop((milliseconds) => {
  const time = milliseconds / 1000;
  animate(time);
  camera.position.set(Math.sin(time / 9) * 16, 9.5, Math.cos(time / 9) * 16);
  camera.lookAt(0, 0.9, 0);
  renderer.render(scene, camera);
});
