// A three.js scene of 300 moving meshes in 12 materials, with a shadow pass.

import * as THREE from '../../../node_modules/three/build/three.module.js';
import { option, run } from './driver.js';

const renderer = new THREE.WebGLRenderer({ antialias: !!option('antialias', 0) });
renderer.setSize(option('width', 512), option('height', 512));
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);
const camera = new THREE.PerspectiveCamera(50, 1, 1, 50);
camera.position.z = 12;
const sun = new THREE.DirectionalLight('#fff', 2);
sun.position.set(3, 6, 8);
sun.castShadow = true;
const scene = new THREE.Scene().add(sun, new THREE.AmbientLight('#fff', 0.3));

const shapes = [
  new THREE.BoxGeometry(0.4, 0.4, 0.4),
  new THREE.IcosahedronGeometry(0.25),
  new THREE.ConeGeometry(0.2, 0.4, 8),
];
const looks = Array.from({ length: 12 }, (_, n) => {
  const map = Object.assign(new THREE.DataTexture(kit.noise(64 * 64 * 4, n), 64, 64), { needsUpdate: true });
  return new THREE.MeshLambertMaterial({ map, color: new THREE.Color().setHSL(n / 12, 1, 0.7) });
});
const random = kit.random(1);
const meshes = Array.from({ length: option('meshes', 300) }, (_, n) => {
  const mesh = new THREE.Mesh(shapes[n % shapes.length], looks[Math.floor(random() * looks.length)]);
  mesh.position.set(random() * 9 - 4.5, random() * 9 - 4.5, random() * 2 - 1);
  mesh.castShadow = mesh.receiveShadow = true;
  return mesh;
});
scene.add(...meshes);

run(renderer.getContext(), (frame) => {
  for (const mesh of meshes) mesh.rotation.y = mesh.position.x + frame / 20;
  renderer.render(scene, camera);
});
