import { existsSync } from 'node:fs';

export interface GraphicsOptions {
  /** Draws with SwiftShader even where there is a GPU. */
  software?: boolean;
  /** For replay: a capture may use them, while a recorded page should see what its visitors see. */
  draftExtensions?: boolean;
  /** No page is recorded in it, so it does not matter how a canvas gets to the screen. */
  replaysOnly?: boolean;
}

const LINUX_GPU_DEVICES = ['/dev/dri/renderD128', '/dev/nvidia0', '/dev/dxg'];

export const linuxGpuDevice = (): string | undefined =>
  process.platform === 'linux' ? LINUX_GPU_DEVICES.find((device) => existsSync(device)) : undefined;

const mayHaveGpu = (): boolean => process.platform !== 'linux' || linuxGpuDevice() !== undefined;

export function hasDisplay(): boolean {
  if (process.platform === 'linux') return Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  return !process.env.SSH_CONNECTION;
}

export const withoutDisplay = (): NodeJS.ProcessEnv => ({
  ...process.env,
  DISPLAY: undefined,
  WAYLAND_DISPLAY: undefined,
});

const drawsInSoftware = ({ software }: GraphicsOptions): boolean => software || !mayHaveGpu();

/** SwiftShader needs no display, yet gives no WebGL when one is named that is gone, as in an old terminal session. */
export function headlessEnvironment(options: GraphicsOptions): NodeJS.ProcessEnv {
  return drawsInSoftware(options) ? withoutDisplay() : process.env;
}

/** Browser flags that give WebGL 2 on any machine: on its GPU where it has one, headless too. */
export function graphicsFlags({ software, draftExtensions, replaysOnly }: GraphicsOptions = {}): string[] {
  return [
    // Asked for by name, SwiftShader offers more extensions than it does as the fallback for a missing GPU.
    drawsInSoftware({ software }) ? '--use-angle=swiftshader' : '--enable-gpu',
    '--enable-unsafe-swiftshader',
    // SwiftShader takes a second to build the compositor's shaders, and is slow at running them.
    ...(replaysOnly && drawsInSoftware({ software }) ? ['--disable-gpu-compositing'] : []),
    ...(draftExtensions ? ['--enable-webgl-draft-extensions'] : []),
  ];
}
