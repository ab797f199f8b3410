// What the studio's page needs to know of the families that copy and turn a prototile.

/**
 * @typedef {import('../../../web/studio/family.js').FamilyPage} FamilyPage
 * @typedef {import('../../../web/studio/paint.js').Point} Point
 * @typedef {import('../../../web/studio/scene.js').Settings} Settings
 */

const root3 = Math.sqrt(3);

/** @type {(radius: number, degrees: number) => Point} */
const polar = (radius, degrees) =>
  [radius * Math.cos(degrees * Math.PI / 180), radius * Math.sin(degrees * Math.PI / 180)];

/** @type {(radius: number) => Point[]} */
const hexagon = (radius) => [0, 1, 2, 3, 4, 5].map((corner) => polar(radius, 60 * corner));

/** @type {(corners: Point[]) => Point[][]} */
const diagonals = (corners) => corners.slice(0, 3).map((corner, at) => [corner, corners[at + 3]]);

/**
 * In units, from the centre. `side` is that of a cell.
 * @type {Record<string, {halfHeight: number, side: number, rim: Point[], cells: Point[][]}>}
 */
const shapes = {
  3: {
    halfHeight: 1, side: 1, rim: [[-1, -1], [1, -1], [1, 1], [-1, 1]], cells: [[[0, -1], [0, 1]], [[-1, 0], [1, 0]]],
  },
  5: { halfHeight: root3 / 2, side: 1, rim: hexagon(1), cells: diagonals(hexagon(1)) },
  2: {
    halfHeight: 2 / root3,
    side: 2 / 3,
    rim: hexagon(2 / 3).flatMap((corner, at) => [corner, polar(2 / root3, 60 * at + 30)]),
    cells: [hexagon(2 / 3), ...diagonals(hexagon(2 / 3))],
  },
};

/**
 * The corners of the cells and the middles of their sides. Every turn and step of a tile takes these to their like.
 * @type {(lines: Point[][], side: number) => Point[]}
 */
const jointsOn = (lines, side) => lines.flatMap((line) => line.flatMap(([x, y], at) => {
  const [toX, toY] = line[(at + 1) % line.length];
  const steps = Math.round(2 * Math.hypot(toX - x, toY - y) / side);
  return Array.from({ length: steps }, (_, step) =>
    /** @type {Point} */ ([x + (toX - x) * step / steps, y + (toY - y) * step / steps]));
}));

/** @type {NonNullable<FamilyPage['outline']>} */
function outline({ method, mask, fit, shift, 'picture-scale': scale }, width, height) {
  const shape = shapes[method || 3];
  if (!shape) return undefined;
  const { rim, cells, halfHeight, side } = shape;
  const densities = [width / 2, height / 2 / halfHeight];
  const even = fit === 'contain' ? Math.max(...densities) : Math.min(...densities);
  const [right, down] = (shift || '0,0').split(',').map((share) => Number(share) || 0);
  const toPicture = new DOMMatrix().translate(width * (0.5 - right), height * (0.5 - (down || 0)))
    .scale(...fit === 'stretch' ? densities : [even, even]).scale(1 / (Number(scale) || 1));
  /** @type {Point[]} */
  const box = [[-1, -halfHeight], [1, -halfHeight], [1, halfHeight], [-1, halfHeight]];
  return { toPicture, rim, cells, joints: jointsOn([rim, ...cells], side), shown: mask === 'none' ? box : rim };
}

/** @type {NonNullable<FamilyPage['placement']>} */
function placement({ mirror, rotate, offset }) {
  const [right, down] = (offset || '0,0').split(',').map((share) => Number(share) || 0);
  return { mirrors: mirror === 'true', degrees: Number(rotate) || 0, slide: [right, down || 0] };
}

/** @type {NonNullable<FamilyPage['placementSettings']>} */
function placementSettings({ degrees, slide }) {
  const turn = Number((degrees % 360).toFixed(2));
  const shares = slide.map((share) => Number((share % 1).toFixed(5)));
  return { rotate: turn === 0 ? '' : String(turn), offset: shares.some(Boolean) ? shares.join() : '' };
}

/**
 * Depths count all layers, so they exclude a single one.
 * @type {(name: string, value: string, settings: Settings) => Settings}
 */
function implied(name, value, settings) {
  if (name === 'show') return value === 'depth' ? { layer: '' } : { 'depth-range': '' };
  return name === 'layer' && settings.show === 'depth' ? { show: '', 'depth-range': '' } : {};
}

/**
 * A `least` of -1 stands for no value.
 * @type {(name: string, by: number, least: number, most: number) => (settings: Settings) => [string, string]}
 */
const counting = (name, by, least, most) => (settings) => {
  const value = Math.max(Math.min(Number(settings[name] || least) + by, most), least);
  return [name, value < 0 ? '' : String(value)];
};

/** @type {FamilyPage} */
export const page = {
  leading: ['method', 'iterations', 'mask', 'fit', 'opaque', 'opacity', 'background', 'repeat', 'layer', 'show'],
  labels: { 3: '3-way', 5: '5-way', 2: '2-way', show: 'colour by', opaque: 'no alpha' },
  placeholders: { layer: 'all' },
  implied,
  moves: { 'iterations': 'middle', 'method': 'place', 'order': 'place', 'pivot-x': 'place', 'pivot-y': 'place' },
  keys: [
    [']', 'One more iteration', counting('iterations', 1, 0, 60)],
    ['[', 'One fewer', counting('iterations', -1, 0, 60)],
    ['.', 'The layer below', counting('layer', 1, -1, Infinity)],
    [',', 'The layer above', counting('layer', -1, -1, Infinity)],
    ['3', '3-way', () => ['method', '3']],
    ['5', '5-way', () => ['method', '5']],
    ['2', '2-way', () => ['method', '2']],
    ['D', 'Colour by depth', ({ show }) => ['show', show === 'depth' ? '' : 'depth']],
  ],
  tileWidth: 2,
  builtInPicture: ({ method }) => `assets/${method || 3}-way.png`,
  placement,
  placementSettings,
  outline,
  degreesOf: ({ method }, rotation) => rotation * 360 / (Number(method || 3) + 1),
};
