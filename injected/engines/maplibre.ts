import { type Adapter, callWatch, type Inputs, isMajorBetween, type Undrawn } from '../naming/adapter.ts';
import { looseObject, nameFrom } from '../naming/scene-tree.ts';

interface Layer {
  id: string;
  type: string;
  source?: string;
  sourceLayer?: string;
  isHidden(zoom: number): boolean;
  minzoom?: number;
  maxzoom?: number;
}

type Tile = Record<string, { texture?: unknown } | undefined>;
type LayerArgs = [unknown, tiles: { getTile(id: unknown): Tile | undefined } | undefined, Layer, ids?: unknown[]];

export interface MapLibreMap {
  version?: string;
  painter: { context: { gl: unknown } };
  style?: { _layers: Record<string, Layer> };
  getZoom(): number;
}

/** A tile's textures, by the field that holds each. */
const TILE_TEXTURES = {
  texture: 'tile',
  imageAtlasTexture: 'icons',
  glyphAtlasTexture: 'glyphs',
  demTexture: 'heights',
};

const sourceOf = ({ source, sourceLayer }: Layer): string[] =>
  [source, sourceLayer].flatMap((name) => nameFrom(name) ?? []);

function layerNames(layer: Layer): Omit<Undrawn, 'reason'> {
  const [name, source] = [nameFrom(layer.id) ?? layer.type, sourceOf(layer)];
  return {
    object: looseObject(layer, name, [...source, name]),
    material: layer.type,
    geometry: source.join(' ') || undefined,
  };
}

function hiddenLayers(map: MapLibreMap): Undrawn[] {
  const zoom = map.getZoom();
  return Object.values(map.style?._layers ?? {})
    .filter((layer) => layer.isHidden(zoom))
    .map((layer) => {
      const isInRange = zoom >= (layer.minzoom ?? 0) && zoom < (layer.maxzoom || Infinity);
      return { ...layerNames(layer), reason: isInRange ? 'invisible' : 'zoom' };
    });
}

export const mapLibreAdapter = (map: MapLibreMap): Adapter => ({
  engine: 'MapLibre',
  version: map.version,
  isKnownVersion: isMajorBetween(map.version, 4, 6),
  gl: () => map.painter.context.gl,
  start({ follow, undrawn }) {
    const drawing = callWatch<LayerArgs>();
    const render = callWatch({ after: () => undrawn(map, hiddenLayers(map)) });
    // A map makes a new painter when its context is restored.
    const followPainter = (): void => {
      if (!map.painter) return;
      follow(map.painter, 'render', render);
      follow(map.painter, 'renderLayer', drawing);
    };
    followPainter();
    follow(map, '_render', callWatch({ before: followPainter }));

    return () => {
      if (!drawing.running) return { pass: 'Map' };
      const [, tiles, layer, ids = []] = drawing.running.args;
      const nameInputs = (inputs: Inputs): void => {
        for (const id of ids) {
          const tile = tiles?.getTile(id);
          for (const [field, role] of Object.entries(TILE_TEXTURES))
            inputs.texture(tile?.[field]?.texture, undefined, role, nameFrom(layer.source));
        }
      };
      return { ...layerNames(layer), pass: 'Map', target: `${layer.id} target`, nameInputs };
    };
  },
});

/** The classic build keeps no list of its maps, so each is met when it next renders. */
export const mapFinder = (prototype: object, found: (map: object) => void): Adapter => ({
  engine: 'MapLibre',
  version: undefined,
  isKnownVersion: true,
  gl: () => undefined,
  start({ follow }) {
    follow(prototype, '_render', callWatch<unknown, object>({ before: ({ self }) => found(self) }));
    return () => undefined;
  },
});
