import { followKey, followPointers } from '../gestures.js';

/**
 * Which panes are equal, as docs/store-format.md describes it, and the file that each kind of each level has.
 * @typedef {{table: {pane_width: number, pane_height: number, side: number, top_columns: number, top: number[],
 *   levels: {first: number[], parts: number[]}[]}, files: number[][]}} Shared
 */

/** @type {(selector: string) => HTMLElement} */
const element = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
/**
 * @type {{folder: string, extension: string, width: number, height: number, side: number, overlap: number,
 *   title: string, caption: string, opening: number[], shared: Shared | null}}
 */
const image = JSON.parse(element('#image').textContent || '');
const { shared } = image;
const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector('canvas'));
const screen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
const sheet = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
/** Each level is so many times smaller than the one before. Level 0 is the image itself. */
const factor = shared ? shared.table.side : 2;
const lastLevel = shared ? shared.files.length - 1 : Math.ceil(Math.log2(Math.max(image.width, image.height)));
const pane = shared ? [shared.table.pane_width, shared.table.pane_height] : [image.side, image.side];
const overlap = shared ? 0 : image.overlap;
const keptTiles = 400;

/** @type {Map<string, HTMLImageElement>} In the order of their last use. */
const tiles = new Map();
/** The image pixel in the window's middle, and CSS pixels to one image pixel. */
const view = { x: 0, y: 0, scale: 1 };
let isScheduled = false;
let addressTimer = 0;

function fittingScale() {
  return Math.min(innerWidth / image.width, innerHeight / image.height);
}

function redraw() {
  if (!isScheduled) requestAnimationFrame(draw);
  canvas.setAttribute('aria-busy', 'true');
  isScheduled = true;
}

/** @type {(level: number, column: number, row: number) => string} */
function fileOf(level, column, row) {
  if (!shared) return `${lastLevel - level}/${column}_${row}`;
  const { top, top_columns: topColumns, levels } = shared.table;
  /** @type {(axis: number, above: number) => number} */
  const block = (axis, above) =>
    Math.floor((levels[level].first[axis] + [column, row][axis]) / factor ** (above - level));
  let kind = top[block(1, lastLevel) * topColumns + block(0, lastLevel)];
  for (let above = lastLevel; above > level; above--) {
    kind = levels[above].parts[(kind * factor + block(1, above - 1) % factor) * factor + block(0, above - 1) % factor];
  }
  return `0/${shared.files[level][kind]}`;
}

/**
 * The tile if it has arrived. Only a wanted one is asked for.
 * @type {(level: number, column: number, row: number, isWanted: boolean) => HTMLImageElement | undefined}
 */
function tileAt(level, column, row, isWanted) {
  const address = `${image.folder}/${fileOf(level, column, row)}.${image.extension}`;
  let tile = tiles.get(address);
  if (!tile && isWanted) {
    tile = new Image();
    tile.onload = redraw;
    tile.src = address;
  }
  if (!tile) return undefined;
  tiles.delete(address);
  tiles.set(address, tile);
  if (tiles.size > keptTiles) tiles.delete(tiles.keys().next().value);
  return tile.naturalWidth > 0 && tile.complete ? tile : undefined;
}

/**
 * Draws a tile's place on the sheet, from a coarser level while it loads. Tells whether it is sharp.
 * @type {(level: number, column: number, row: number) => boolean}
 */
function drawTile(level, column, row) {
  for (let up = 0; level + up <= lastLevel; up++) {
    const span = factor ** up;
    // The last level is always at hand, so that no gap opens while the view widens.
    const isWanted = up === 0 || level + up === lastLevel;
    const tile = tileAt(level + up, Math.floor(column / span), Math.floor(row / span), isWanted);
    if (!tile) continue;
    /** @type {(index: number, side: number) => number} */
    const start = (index, side) => (index % span) * side / span + (index >= span ? overlap : 0);
    sheet.drawImage(tile, start(column, pane[0]), start(row, pane[1]), pane[0] / span, pane[1] / span,
      column * pane[0], row * pane[1], pane[0], pane[1]);
    return up === 0;
  }
  return false;
}

// Tiles meet on whole pixels of a sheet, which is then scaled as one picture. So no seam can show.
function draw() {
  isScheduled = false;
  canvas.width = Math.round(innerWidth * devicePixelRatio);
  canvas.height = Math.round(innerHeight * devicePixelRatio);
  const wanted = Math.floor(-Math.log(view.scale * devicePixelRatio) / Math.log(factor) + 1e-9);
  const level = Math.max(0, Math.min(lastLevel, wanted));
  const step = factor ** level;
  const scale = view.scale * devicePixelRatio * step;
  /** @type {(middle: number, room: number, side: number) => [number, number]} */
  const visible = (middle, room, side) => [
    Math.max(0, Math.floor(middle / step - room / 2 / scale) - 2),
    Math.min(Math.ceil(side / step), Math.ceil(middle / step + room / 2 / scale) + 2),
  ];
  const [left, right] = visible(view.x, canvas.width, image.width);
  const [top, bottom] = visible(view.y, canvas.height, image.height);
  sheet.canvas.width = right - left;
  sheet.canvas.height = bottom - top;
  sheet.translate(-left, -top);
  let isSharp = true;
  for (let row = Math.floor(top / pane[1]); row * pane[1] < bottom; row++) {
    for (let column = Math.floor(left / pane[0]); column * pane[0] < right; column++) {
      isSharp = drawTile(level, column, row) && isSharp;
    }
  }
  screen.imageSmoothingQuality = 'high';
  screen.drawImage(sheet.canvas, canvas.width / 2 + (left - view.x / step) * scale,
    canvas.height / 2 + (top - view.y / step) * scale, (right - left) * scale, (bottom - top) * scale);
  canvas.setAttribute('aria-busy', String(!isSharp));
  // Browsers limit how often a page may change its address.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, '',
    `#${view.x.toFixed(1)},${view.y.toFixed(1)},${Number(view.scale.toPrecision(5))}`), 200);
}

/** @type {import('../gestures.js').Movable} */
const movable = {
  pan(x, y) {
    view.x = Math.max(0, Math.min(image.width, view.x - x / view.scale));
    view.y = Math.max(0, Math.min(image.height, view.y - y / view.scale));
    redraw();
  },
  zoom(by, x, y) {
    const scale = Math.max(Math.min(fittingScale(), 1) / 2, Math.min(16, view.scale * by));
    const growth = scale / view.scale;
    view.scale = scale;
    movable.pan(x * (1 - growth), y * (1 - growth));
  },
};

/** @type {(x: number, y: number, scale: number) => void} */
function show(x, y, scale) {
  Object.assign(view, { x, y, scale });
  movable.zoom(1, 0, 0);
}

/** The view that the address names, or else the page's own. From afar, a large pattern is only a flat weave. */
function showAddress() {
  const named = location.hash.slice(1).split(',').map(Number);
  const usual = [image.width / 2, image.height / 2, Math.min(Math.max(fittingScale(), 0.5), 1)];
  const given = [named, image.opening].find((each) => each.length === 3 && each.every(Number.isFinite));
  const [x, y, scale] = given || usual;
  show(x, y, scale);
}

/** By the buttons' ids. */
const actions = {
  out: () => movable.zoom(0.5, 0, 0),
  in: () => movable.zoom(2, 0, 0),
  all: () => show(image.width / 2, image.height / 2, Math.min(fittingScale(), 1)),
  pixels: () => show(view.x, view.y, 1 / devicePixelRatio),
  full: () => document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
};

document.title = image.title || decodeURIComponent(image.folder).replace(/_files$/, '');
element('h1').textContent = image.title;
element('p').textContent = image.caption;
element('header').hidden = !image.title && !image.caption;
element('#full').hidden = !document.fullscreenEnabled;
for (const [id, action] of Object.entries(actions)) element(`#${id}`).onclick = action;
followPointers(canvas, movable);
addEventListener('keydown', (event) => {
  if (followKey(event, movable) || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === '0') actions.all();
  if (event.key === '1') actions.pixels();
  if (event.key === 'f' && document.fullscreenEnabled) actions.full();
});
addEventListener('resize', redraw);
addEventListener('hashchange', showAddress);
showAddress();
