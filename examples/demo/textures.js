import * as THREE from 'three';

function painted(name, width, height, paint) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  paint(canvas.getContext('2d'));
  const texture = new THREE.CanvasTexture(canvas);
  texture.name = name;
  texture.colorSpace = THREE.SRGBColorSpace;
  return texture;
}

export function skyTexture() {
  return painted('sky', 2, 256, (pen) => {
    pen.fillStyle = pen.createLinearGradient(0, 0, 0, 256);
    pen.fillStyle.addColorStop(0, '#141c3a');
    pen.fillStyle.addColorStop(0.55, '#4a3f78');
    pen.fillStyle.addColorStop(1, '#e08e79');
    pen.fillRect(0, 0, 2, 256);
  });
}

export function tileTexture() {
  return painted('tiles', 512, 512, (pen) => {
    pen.strokeStyle = '#b79f8c';
    pen.lineWidth = 1.5;
    for (let ring = 8; ring > 0; ring--) {
      const tiles = ring * 6;
      for (let tile = 0; tile < tiles; tile++) {
        pen.fillStyle = `hsl(32 45% ${ring % 3 === 0 ? 68 : 82 + ((tile * 7 + ring) % 3) * 3}%)`;
        pen.beginPath();
        pen.moveTo(256, 256);
        pen.arc(256, 256, ring * 32, (tile / tiles) * 2 * Math.PI, ((tile + 1) / tiles) * 2 * Math.PI);
        pen.closePath();
        pen.fill();
        pen.stroke();
      }
    }
  });
}

export function stripeTexture() {
  const texture = painted('stripes', 64, 64, (pen) => {
    pen.fillStyle = '#ff5a5f';
    pen.fillRect(0, 0, 64, 64);
    pen.fillStyle = '#fff3e0';
    pen.fillRect(0, 0, 22, 64);
  });
  texture.wrapS = THREE.RepeatWrapping;
  texture.repeat.set(24, 1);
  return texture;
}
