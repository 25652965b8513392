import { spawnSync } from 'node:child_process';
import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { CommandError } from '../command-error.ts';
import { localPath } from '../local-path.ts';
import { loadChromium } from './playwright.ts';

const COMMANDS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'microsoft-edge',
  'msedge',
  'brave-browser',
];
const MAC_APPS = ['Chromium', 'Google Chrome', 'Google Chrome Canary', 'Microsoft Edge', 'Brave Browser'];
const WINDOWS_PROGRAMS = [
  'Chromium/Application/chrome.exe',
  'Google/Chrome/Application/chrome.exe',
  'Microsoft/Edge/Application/msedge.exe',
  'BraveSoftware/Brave-Browser/Application/brave.exe',
];
const LINUX_PROGRAMS = [
  '/usr/bin/chromium',
  '/usr/bin/chromium-browser',
  '/opt/google/chrome/chrome',
  '/opt/microsoft/msedge/msedge',
  '/snap/bin/chromium',
];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(command: string): string[] {
  const name = process.platform === 'win32' && !/\.exe$/i.test(command) ? `${command}.exe` : command;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name));
}

const insideMacApp = (app: string): string => join(app, 'Contents/MacOS', basename(app, '.app'));

function usualPlaces(): string[] {
  if (process.platform === 'darwin') {
    const folders = ['/Applications', join(homedir(), 'Applications')];
    return MAC_APPS.flatMap((app) => folders.map((folder) => insideMacApp(join(folder, `${app}.app`))));
  }
  if (process.platform === 'win32') {
    const folders = ['LOCALAPPDATA', 'PROGRAMFILES', 'PROGRAMFILES(X86)'].flatMap((name) => process.env[name] ?? []);
    return WINDOWS_PROGRAMS.flatMap((program) => folders.map((folder) => join(folder, program)));
  }
  return LINUX_PROGRAMS;
}

function namedBrowser(name: string, source: string): string {
  const path = resolve(localPath(name));
  const found = [...(basename(name) === name ? onPath(name) : []), path, insideMacApp(path)].find(isProgram);
  if (!found) throw new CommandError(`${source} names "${name}" as the browser, but there is no such program.`);
  return found;
}

/** The browsers to try, best first. One that the user named has to exist, and is the only one. */
export function listBrowsers(option?: string): string[] {
  if (option) return [namedBrowser(option, '--browser')];
  if (process.env.GLTAPE_BROWSER) return [namedBrowser(process.env.GLTAPE_BROWSER, 'GLTAPE_BROWSER')];
  const found = [...COMMANDS.flatMap(onPath), ...usualPlaces(), loadChromium().executablePath()].filter(isProgram);
  const programs = found.map((path) => realpathSync(path));
  return found.filter((_, n) => programs.indexOf(programs[n]) === n);
}

export const noBrowser = (): CommandError =>
  new CommandError(
    'No browser was found: install Chromium or Chrome (npx playwright-core install chromium), or name one with --browser or GLTAPE_BROWSER.',
  );

/** Ubuntu's `chromium-browser` may only say to install a snap. On Windows, asking would open a window. */
const runs = (path: string): boolean =>
  process.platform === 'win32' || spawnSync(path, ['--version'], { stdio: 'ignore', timeout: 30_000 }).status === 0;

/** For a caller that starts the browser itself, and so can try only one. */
export const lookForBrowser = (): string | undefined => listBrowsers().find(runs);

export function findBrowser(): string {
  const found = lookForBrowser() ?? listBrowsers()[0];
  if (!found) throw noBrowser();
  return found;
}
