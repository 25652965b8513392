import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './bundle.ts';

const ENTRIES = {
  library: 'node/library/index.ts',
  playwright: 'node/playwright/index.ts',
  'recorder-module': 'injected/module-entry.ts',
};

/** One file for each entry of the package, with only the types that its exports reach. */
export async function buildDeclarations(): Promise<void> {
  // They load TypeScript, which no other target needs.
  const { generateDtsBundle } = await import('dts-bundle-generator');
  const { withQuestionMethods } = await import('./question-methods.ts');
  const texts = generateDtsBundle(
    Object.values(ENTRIES).map((entry) => ({
      filePath: join(root, entry),
      output: { noBanner: true, exportReferencedTypes: false, inlineDeclareGlobals: entry.startsWith('injected') },
    })),
    { preferredConfigPath: join(root, 'scripts/build/tsconfig.declarations.json') },
  );
  await mkdir(join(root, 'dist'), { recursive: true });
  for (const [n, name] of Object.keys(ENTRIES).entries())
    await writeFile(join(root, `dist/${name}.d.ts`), withQuestionMethods(texts[n]));
}
