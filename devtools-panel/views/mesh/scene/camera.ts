import { mat4, vec3 } from 'gl-matrix';
import { clamp } from '../../../model/work.ts';
import type { Sphere } from './space.ts';

/** It looks at a sphere, from as far as makes the sphere fill the view. */
export interface Camera extends Sphere {
  yaw: number;
  pitch: number;
}

const FIELD_OF_VIEW = 0.5;

function axesOf({ yaw, pitch }: Camera): { right: vec3; up: vec3; back: vec3 } {
  const back: vec3 = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
  const right: vec3 = [Math.cos(yaw), 0, -Math.sin(yaw)];
  return { right, up: vec3.cross([], back, right), back };
}

/** Lengths are in radii from the centre, so that a mesh of any size stays within a float's precision. */
export function viewProjection(camera: Camera, aspect: number): mat4 {
  const { up, back } = axesOf(camera);
  const distance = 1.05 / Math.sin(FIELD_OF_VIEW / 2) / Math.min(1, aspect);
  const view = mat4.lookAt([], vec3.scale([], back, distance), [0, 0, 0], up);
  return mat4.multiply([], mat4.perspective([], FIELD_OF_VIEW, aspect, distance / 20, Number.POSITIVE_INFINITY), view);
}

export const turned = (camera: Camera, right: number, down: number): Camera => ({
  ...camera,
  yaw: camera.yaw - right,
  pitch: clamp(camera.pitch + down, -Math.PI / 2, Math.PI / 2),
});

/** By shares of the view's smaller side. */
export function panned(camera: Camera, toRight: number, down: number): Camera {
  const { right, up } = axesOf(camera);
  const center = vec3.scaleAndAdd([], camera.center, right, -toRight * camera.radius * 2);
  return { ...camera, center: vec3.scaleAndAdd(center, center, up, down * camera.radius * 2) };
}

export const zoomed = (camera: Camera, factor: number): Camera => ({ ...camera, radius: camera.radius / factor });
