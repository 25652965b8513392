import * as THREE from 'three';

export const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.shadowMap.enabled = true;
renderer.toneMapping = THREE.NeutralToneMapping;
document.body.append(renderer.domElement);

export const camera = new THREE.PerspectiveCamera(38, 1, 1, 100);

function resize() {
  renderer.setSize(innerWidth, innerHeight);
  camera.aspect = innerWidth / innerHeight;
  camera.zoom = Math.min(1, camera.aspect / 1.15);
  camera.updateProjectionMatrix();
}
addEventListener('resize', resize);
resize();

/** Calls `draw` with the time in seconds, while the camera circles the scene. */
export function play(draw) {
  renderer.setAnimationLoop((milliseconds) => {
    const time = milliseconds / 1000;
    camera.position.set(Math.sin(time / 9) * 16, 9.5, Math.cos(time / 9) * 16);
    camera.lookAt(0, 0.9, 0);
    draw(time);
  });
}
