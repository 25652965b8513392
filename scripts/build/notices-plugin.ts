import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'vite';

export const NOTICES_START = '\n/*! This file includes these libraries.\n\n';
const OWN_NOTICE = '\n/*! gltape. Copyright (c) the gltape contributors. MIT License. */\n';

const packageFolderOf = (moduleId: string): string | undefined =>
  /^[^\0]*node_modules[/\\](@[^/\\]+[/\\])?[^/\\]+/.exec(moduleId)?.[0];

function noticeOf(folder: string): { title: string; text: string } {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (!license && files.length === 0) throw new Error(`${name} states no licence, so it can't be bundled.`);
  const texts = files.sort().map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return {
    title: [`${name} ${version}`, license, author?.name ?? author].filter(Boolean).join(', '),
    text: texts.join('\n\n') || 'The package holds no licence text.',
  };
}

/** Libraries that share a text are listed together above it. */
function commentOn(folders: string[]): string {
  const titlesByText = new Map<string, string[]>();
  for (const { title, text } of folders.map(noticeOf))
    titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);
  const notices = [...titlesByText].map(
    ([text, titles]) => `${titles.map((title) => `== ${title}`).join('\n')}\n\n${text}`,
  );
  return `${NOTICES_START}${notices.join('\n\n').replaceAll('*/', '* /')}\n*/\n`;
}

/** Ends each script with the licences of the libraries in it, so that they stay with a file that is copied alone. */
export function noticesPlugin(): Plugin {
  return {
    name: 'gltape-notices',
    generateBundle(_, bundle) {
      for (const file of Object.values(bundle)) {
        if (file.type !== 'chunk') continue;
        const folders = new Set(file.moduleIds.flatMap((id) => packageFolderOf(id) ?? []));
        file.code += OWN_NOTICE;
        if (folders.size > 0) file.code += commentOn([...folders].sort());
      }
    },
  };
}
