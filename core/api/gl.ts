// Import as a namespace, so that a bundle keeps only the numbers that it uses.

export * from './constants/extensions.ts';
export * from './constants/webgl1.ts';
export * from './constants/webgl2.ts';
