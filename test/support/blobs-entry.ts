import { toBlob } from '../../devtools-panel/model/blobs.ts';

Object.assign(globalThis, { toBlob });
