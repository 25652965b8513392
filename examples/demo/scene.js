import * as THREE from 'three';
import { skyTexture, stripeTexture, tileTexture } from './textures.js';

const COLUMNS_PER_RING = 48;
const COLUMNS = COLUMNS_PER_RING * 2;

function addLights(scene) {
  const sun = new THREE.DirectionalLight('#ffe2bd', 2.6);
  sun.name = 'sun';
  sun.position.set(-7, 11, 5);
  sun.castShadow = true;
  sun.shadow.mapSize.set(1024, 1024);
  sun.shadow.normalBias = 0.04;
  Object.assign(sun.shadow.camera, { left: -7, right: 7, top: 7, bottom: -7, far: 25 });
  scene.add(sun, new THREE.HemisphereLight('#9fb4ff', '#8a5a5a', 1.3));
}

export function createScene() {
  const scene = new THREE.Scene();
  scene.background = skyTexture();
  addLights(scene);

  const add = (name, mesh) => {
    mesh.name = mesh.material.name = name;
    mesh.castShadow = mesh.receiveShadow = true;
    scene.add(mesh);
    return mesh;
  };
  const shape = (name, geometry, look) => add(name, new THREE.Mesh(geometry, new THREE.MeshPhongMaterial(look)));

  shape('floor', new THREE.CircleGeometry(6, 64).rotateX(-Math.PI / 2), { map: tileTexture() });
  const rock = new THREE.CylinderGeometry(6.5, 3.5, 1.8, 14).translate(0, -0.92, 0);
  shape('rock', rock, { color: '#5d5285', flatShading: true });
  shape('pedestal', new THREE.CylinderGeometry(1.1, 1.4, 0.6, 32).translate(0, 0.3, 0), { color: '#2f3d70' });
  const knot = shape('knot', new THREE.TorusKnotGeometry(1.15, 0.36, 144, 16), { map: stripeTexture(), shininess: 90 });
  const moons = ['#ffb347', '#4fd6c8', '#8f9bff'].map((color, index) =>
    shape(`moon ${index + 1}`, new THREE.IcosahedronGeometry(0.42, 1), { color, flatShading: true }),
  );

  const column = new THREE.BoxGeometry(0.36, 1, 0.36).translate(0, 0.5, 0);
  const columns = add('columns', new THREE.InstancedMesh(column, new THREE.MeshLambertMaterial(), COLUMNS));
  for (let index = 0; index < COLUMNS; index++) {
    columns.setColorAt(index, new THREE.Color().setHSL(index / COLUMNS_PER_RING, 0.75, 0.42));
  }

  const place = new THREE.Object3D();
  function animate(time) {
    knot.position.y = 2.9 + Math.sin(time) * 0.15;
    knot.rotation.set(time * 0.3, time * 0.5, 0);
    moons.forEach((moon, index) => {
      const angle = time * 0.7 + (index / moons.length) * 2 * Math.PI;
      moon.position.set(Math.cos(angle) * 3.1, 2.2 + Math.sin(angle * 2) * 0.6, Math.sin(angle) * 3.1);
    });
    for (let index = 0; index < COLUMNS; index++) {
      const ring = Math.floor(index / COLUMNS_PER_RING);
      const angle = (index / COLUMNS_PER_RING) * 2 * Math.PI;
      place.position.setFromCylindricalCoords(4.7 + ring * 0.6, angle, 0);
      place.rotation.y = angle;
      place.scale.y = 0.85 + Math.sin(angle * 4 + time * 1.5 + ring) * 0.6;
      place.updateMatrix();
      columns.setMatrixAt(index, place.matrix);
    }
    columns.instanceMatrix.needsUpdate = true;
  }
  return { scene, animate };
}
