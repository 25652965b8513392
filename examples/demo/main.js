import { createScene } from './scene.js';
import { camera, play, renderer } from './stage.js';

const { scene, animate } = createScene();
play((time) => {
  animate(time);
  renderer.render(scene, camera);
});
