import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { CommandError } from '../command-error.ts';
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
  const path = resolve(name.replace(/^~(?=[/\\])/, homedir()));
  const found = [...(basename(name) === name ? onPath(name) : []), path, insideMacApp(path)].find(isProgram);
  if (!found) throw new CommandError(`${source} names "${name}" as the browser, but there is no such program.`);
  return found;
}

/** The browser to use, if this machine has one. A browser that the user named has to exist. */
export function lookForBrowser(option?: string): string | undefined {
  if (option) return namedBrowser(option, '--browser');
  if (process.env.GLTAPE_BROWSER) return namedBrowser(process.env.GLTAPE_BROWSER, 'GLTAPE_BROWSER');
  return [...COMMANDS.flatMap(onPath), ...usualPlaces(), loadChromium().executablePath()].find(isProgram);
}

export function findBrowser(option?: string): string {
  const found = lookForBrowser(option);
  if (found) return found;
  throw new CommandError(
    'No browser was found: install Chromium or Chrome (npx playwright-core install chromium), or name one with --browser or GLTAPE_BROWSER.',
  );
}
