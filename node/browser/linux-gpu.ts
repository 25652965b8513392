// On Linux a GPU's device does not tell whether the browser can draw on it, so each way to it is tried.
import { accessSync, constants } from 'node:fs';
import type { Browser } from 'playwright-core';
import { withoutDisplay } from './flags.ts';

export interface Graphics {
  /** They go after the usual ones, and so count. */
  flags: string[];
  env: NodeJS.ProcessEnv;
}

const SOFTWARE_RENDERER = /swiftshader|llvmpipe|softpipe|lavapipe/i;

async function drawsOnGpu(browser: Browser): Promise<boolean> {
  const session = await browser.newBrowserCDPSession();
  const { gpu } = await session.send('SystemInfo.getInfo').finally(() => session.detach());
  return /^enabled/.test(`${gpu.featureStatus?.webgl}`) && !SOFTWARE_RENDERER.test(`${gpu.auxAttributes?.glRenderer}`);
}

function whyNoGpu(device: string): string {
  try {
    accessSync(device, constants.R_OK | constants.W_OK);
  } catch {
    return `you may not open ${device}`;
  }
  const { DISPLAY } = process.env;
  const display = DISPLAY ? `the display ${DISPLAY}` : 'a display (DISPLAY is not set)';
  return `the browser reached ${device} neither through ${display} nor through EGL or Vulkan`;
}

/** Through the display, then in the two ways that need none. Failing all, it draws in software and tells why. */
export async function launchOnLinuxGpu(
  device: string,
  launch: (graphics: Graphics) => Promise<Browser>,
  tell: (sentence: string) => void,
): Promise<Browser> {
  const ways: Graphics[] = [
    ...(process.env.DISPLAY ? [{ flags: ['--enable-gpu'], env: process.env }] : []),
    ...['gl-egl', 'vulkan'].map((api) => ({ flags: ['--enable-gpu', `--use-angle=${api}`], env: withoutDisplay() })),
  ];
  for (const way of ways) {
    // A browser that starts in no way fails below.
    const browser = await launch(way).catch(() => undefined);
    if (browser && (await drawsOnGpu(browser).catch(() => false))) return browser;
    await browser?.close();
  }
  const browser = await launch({ flags: ['--use-angle=swiftshader'], env: withoutDisplay() });
  tell(`This is drawn in software, since ${whyNoGpu(device)}. With --software, the GPU is not tried.`);
  return browser;
}
