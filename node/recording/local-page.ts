import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, parse, relative, sep } from 'node:path';
import { isInside, mediaTypeOf, sendFile } from '../server/files.ts';
import { type LoopbackServer, listenOnLoopback } from '../server/loopback.ts';

/** What a `file:` page could load from anywhere too, and the models, textures and shaders that go with it. */
const WEB_ASSET =
  /\.([cm]?js|css|wasm|png|jpe?g|gif|webp|avif|svg|bmp|tga|hdr|exr|dds|ktx2?|basis|pvr|cube|gltf|glb|drc|obj|mtl|fbx|dae|ply|stl|vrm|babylon|splat|spz|glsl|vert|frag|[vf]sh?|fnt|atlas|woff2?|[ot]tf|mp[34]|webm|og[gv]|wav)$/i;
/** Pages load these as well, but keys and records are kept in the same kinds of file. */
const DATA_FILE = /\.(json|map|x?html?|txt|csv|xml|bin|data)$/i;

function selfAndAncestors(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...selfAndAncestors(dirname(folder))];
}

/** The repository or package that holds a folder, or else the folder above it; never the home folder or one above. */
function projectOf(folder: string): string {
  const shared = [...selfAndAncestors(homedir()), ...selfAndAncestors(tmpdir())];
  const own = selfAndAncestors(folder).filter((candidate) => !shared.includes(candidate));
  const isRoot = (candidate: string): boolean =>
    ['.git', 'package.json'].some((name) => existsSync(join(candidate, name)));
  return own.findLast(isRoot) ?? own[1] ?? folder;
}

/** A page may be a stranger's. It gets its own folder, its project's data, what pages are made of, and nothing hidden. */
function mayRead(folder: string, project: string, file: string): boolean {
  const isHidden = relative(folder, file)
    .split(sep)
    .some((part, index, parts) => /^\.(?!\.$)/.test(part) && parts[index - 1] !== 'node_modules');
  if (isHidden) return false;
  return isInside(folder, file) || WEB_ASSET.test(file) || (DATA_FILE.test(file) && isInside(project, file));
}

/** From a file, a browser would guess an undeclared encoding. Over HTTP it would not guess UTF-8. */
async function typeOfPage(file: string): Promise<string> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(1024)).finally(() => handle.close());
  const type = /\.(xhtml|svg)$/i.test(file) ? mediaTypeOf(file) : 'text/html';
  return /charset/i.test(buffer.toString('latin1')) ? type : `${type}; charset=utf-8`;
}

/**
 * Serves an HTML file on loopback, since a `file:` page may load no modules and no textures. The address holds the
 * file's whole path, so `../` works. The host name is a secret, which keeps other programs on the machine out.
 */
export async function serveLocalPage(page: string): Promise<LoopbackServer & { url: string }> {
  const { root, dir: folder } = parse(page);
  const project = projectOf(folder);
  const pageType = await typeOfPage(page);
  // A path such as `/assets/main.js` counts from the site's root, which is the page's folder or one above it.
  const roots = [root, ...selfAndAncestors(folder)];
  const server = await listenOnLoopback(
    async (path, response) => {
      for (const file of roots.map((base) => join(base, path))) {
        if (file === page) return sendFile(response, file, pageType);
        if (mayRead(folder, project, file) && (await sendFile(response, file))) return true;
      }
      return false;
    },
    { hosts: [`${randomBytes(10).toString('hex')}.localhost`] },
  );
  return { ...server, url: [server.origin, ...relative(root, page).split(sep).map(encodeURIComponent)].join('/') };
}
