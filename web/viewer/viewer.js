import { followKey, followPointers } from '../gestures.js';

/** @type {{folder: string, extension: string, width: number, height: number, side: number, overlap: number}} */
const image = JSON.parse(document.body.dataset.image || '');
const canvas = /** @type {HTMLCanvasElement} */ (document.querySelector('canvas'));
const screen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
const sheet = /** @type {CanvasRenderingContext2D} */ (document.createElement('canvas').getContext('2d'));
const topLevel = Math.ceil(Math.log2(Math.max(image.width, image.height)));
const keptTiles = 400;

/** @type {Map<string, HTMLImageElement>} In the order of their last use. */
const tiles = new Map();
/** The image pixel in the window's middle, and CSS pixels to one image pixel. */
const view = { x: 0, y: 0, scale: 1 };
let isScheduled = false;

function fittingScale() {
  return Math.min(innerWidth / image.width, innerHeight / image.height);
}

function redraw() {
  if (!isScheduled) requestAnimationFrame(draw);
  isScheduled = true;
}

/**
 * The tile if it has arrived. Only a wanted one is asked for.
 * @type {(level: number, column: number, row: number, isWanted: boolean) => HTMLImageElement | undefined}
 */
function tileAt(level, column, row, isWanted) {
  const address = `${image.folder}/${level}/${column}_${row}.${image.extension}`;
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
  for (let up = 0; up <= level; up++) {
    const tile = tileAt(level - up, column >> up, row >> up, up === 0);
    if (!tile) continue;
    const part = image.side / 2 ** up;
    /** @type {(index: number) => number} */
    const start = (index) => (index % 2 ** up) * part + (index >> up > 0 ? image.overlap : 0);
    sheet.drawImage(tile, start(column), start(row), part, part,
      column * image.side, row * image.side, image.side, image.side);
    return up === 0;
  }
  return false;
}

// Tiles meet on whole pixels of a sheet, which is then scaled as one picture. So no seam can show.
function draw() {
  isScheduled = false;
  canvas.width = Math.round(innerWidth * devicePixelRatio);
  canvas.height = Math.round(innerHeight * devicePixelRatio);
  const halvings = Math.max(0, Math.min(topLevel, Math.floor(-Math.log2(view.scale * devicePixelRatio))));
  const step = 2 ** halvings;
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
  for (let row = Math.floor(top / image.side); row * image.side < bottom; row++) {
    for (let column = Math.floor(left / image.side); column * image.side < right; column++) {
      isSharp = drawTile(topLevel - halvings, column, row) && isSharp;
    }
  }
  screen.imageSmoothingQuality = 'high';
  screen.drawImage(sheet.canvas, canvas.width / 2 + (left - view.x / step) * scale,
    canvas.height / 2 + (top - view.y / step) * scale, (right - left) * scale, (bottom - top) * scale);
  canvas.setAttribute('aria-busy', String(!isSharp));
}

/** @type {import('../gestures.js').Movable} */
const movable = {
  pan(x, y) {
    view.x = Math.max(0, Math.min(image.width, view.x - x / view.scale));
    view.y = Math.max(0, Math.min(image.height, view.y - y / view.scale));
    redraw();
  },
  zoom(factor, x, y) {
    const scale = Math.max(Math.min(fittingScale(), 1) / 2, Math.min(16, view.scale * factor));
    const growth = scale / view.scale;
    view.scale = scale;
    movable.pan(x * (1 - growth), y * (1 - growth));
  },
};

function showAll() {
  Object.assign(view, { x: image.width / 2, y: image.height / 2, scale: Math.min(fittingScale(), 1) });
  redraw();
}

document.title = decodeURIComponent(image.folder).replace(/_files$/, '');
followPointers(canvas, movable);
addEventListener('keydown', (event) => {
  if (followKey(event, movable)) return;
  if (event.key === '0') showAll();
  if (event.key === '1') movable.zoom(1 / devicePixelRatio / view.scale, 0, 0);
});
addEventListener('resize', redraw);
showAll();
