import { followKey, followPointers } from '../gestures.js';

/**
 * Which panes are equal, as docs/store-format.md describes it, and the file that each kind of each level has.
 * @typedef {{table: {pane_width: number, pane_height: number, side: number, top_columns: number, top: number[],
 *   levels: {first: number[], parts: number[]}[], endless?: {top_first: number[], home: string[]}},
 *   files: number[][]}} Shared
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
/** Safari on iOS before 2024 draws nothing on a larger canvas. */
const mostSheetPixels = 4096 * 4096;
/** From further away, a pattern of equal pieces is one flat colour. */
const leastTellingScale = 1 / 128;

/** @type {Map<string, HTMLImageElement>} In the order of their last use. */
const tiles = new Map();
// A page may be 10^20 pixels wide, so places are exact integers. They count thousandths of an image pixel.
const unit = 1000n;

/** @type {(levels: number) => bigint} */
const spanOf = (levels) => BigInt(factor) ** BigInt(levels);

/** The size in pixels, and the pixel from which addresses count. */
function measure() {
  if (!shared?.table.endless) return { size: [BigInt(image.width), BigInt(image.height)], origin: [0n, 0n] };
  const { top_columns: blocks, endless } = shared.table;
  return {
    size: pane.map((side) => BigInt(blocks * side) * spanOf(lastLevel)),
    origin: pane.map((side, axis) =>
      (BigInt(endless.home[axis]) - BigInt(endless.top_first[axis]) * spanOf(lastLevel)) * BigInt(side)),
  };
}

const { size, origin } = measure();
/** The place in the window's middle, and CSS pixels to one image pixel. */
const view = { middle: [0n, 0n], scale: 1 };
let isScheduled = false;
let addressTimer = 0;

function fittingScale() {
  return Math.min(innerWidth / Number(size[0]), innerHeight / Number(size[1]));
}

function redraw() {
  if (!isScheduled) requestAnimationFrame(draw);
  canvas.setAttribute('aria-busy', 'true');
  isScheduled = true;
}

/** @type {(level: number, column: bigint, row: bigint) => string} */
function fileOf(level, column, row) {
  if (!shared) return `${lastLevel - level}/${column}_${row}`;
  const { top, top_columns: topColumns, levels } = shared.table;
  /** @type {(axis: number, above: number) => bigint} */
  const block = (axis, above) => (BigInt(levels[level].first[axis]) + [column, row][axis]) / spanOf(above - level);
  let kind = top[Number(block(1, lastLevel)) * topColumns + Number(block(0, lastLevel))];
  for (let above = lastLevel; above > level; above--) {
    const [across, down] = [0, 1].map((axis) => Number(block(axis, above - 1) % BigInt(factor)));
    kind = levels[above].parts[(kind * factor + down) * factor + across];
  }
  return `0/${shared.files[level][kind]}`;
}

/**
 * The tile if it has arrived. Only a wanted one is asked for.
 * @type {(level: number, column: bigint, row: bigint, isWanted: boolean) => HTMLImageElement | undefined}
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
 * @type {(level: number, column: bigint, row: bigint, x: number, y: number) => boolean}
 */
function drawTile(level, column, row, x, y) {
  for (let up = 0; level + up <= lastLevel; up++) {
    const span = spanOf(up);
    // Every fourth level is at hand, so that no gap opens while the view widens.
    const isWanted = up === 0 || level + up === lastLevel || (up <= 4 && (level + up) % 4 === 0);
    const tile = tileAt(level + up, column / span, row / span, isWanted);
    if (!tile) continue;
    /** @type {(index: bigint, side: number) => [number, number]} */
    const part = (index, side) => {
      const start = Number(index % span) * side / Number(span) + (index >= span ? overlap : 0);
      return side >= span ? [start, side / Number(span)] : [Math.floor(start), 1];
    };
    const [[left, width], [top, height]] = [part(column, pane[0]), part(row, pane[1])];
    sheet.drawImage(tile, left, top, width, height, x, y, pane[0], pane[1]);
    return up === 0;
  }
  return false;
}

/** @type {(value: bigint, least: bigint, most: bigint) => bigint} */
const clamp = (value, least, most) => value < least ? least : value > most ? most : value;

function address() {
  const place = view.middle.map((middle, axis) => {
    const tenths = (middle + unit / 20n) / (unit / 10n) - origin[axis] * 10n;
    return String(tenths).replace(/^(-?)(\d*)(\d)$/, (_, sign, whole, last) => `${sign}${whole || 0}.${last}`);
  });
  return `#${place},${Number(view.scale.toPrecision(5))}`;
}

// Tiles meet on whole pixels of a sheet, which is then scaled as one picture. So no seam can show.
function draw() {
  isScheduled = false;
  canvas.width = Math.round(innerWidth * devicePixelRatio);
  canvas.height = Math.round(innerHeight * devicePixelRatio);
  const wanted = Math.floor(-Math.log(view.scale * devicePixelRatio) / Math.log(factor) + 1e-9);
  let level = Math.max(0, Math.min(lastLevel, wanted));
  /** @type {(room: number) => number} */
  const sideOnSheet = (room) => room / (view.scale * devicePixelRatio * factor ** level) + 8;
  while (level < lastLevel && sideOnSheet(canvas.width) * sideOnSheet(canvas.height) > mostSheetPixels) level++;
  const step = spanOf(level);
  const scale = view.scale * devicePixelRatio * Number(step);
  // Along each axis, the level's pixels that show, and where the first lies on the screen.
  const [across, down] = [canvas.width, canvas.height].map((room, axis) => {
    const middle = view.middle[axis] / step;
    const reach = BigInt(Math.ceil(room / 2 / scale) + 3);
    const [start, end] = [-reach, reach].map((by) => clamp(middle / unit + by, 0n, (size[axis] + step - 1n) / step));
    const place = room / 2 + Number(start * unit - middle) / Number(unit) * scale;
    return { start, end, place, length: Number(end - start), side: BigInt(pane[axis]) };
  });
  sheet.canvas.width = across.length;
  sheet.canvas.height = down.length;
  let isSharp = true;
  for (let row = down.start / down.side; row * down.side < down.end; row++) {
    for (let column = across.start / across.side; column * across.side < across.end; column++) {
      const [x, y] = [column * across.side - across.start, row * down.side - down.start].map(Number);
      isSharp = drawTile(level, column, row, x, y) && isSharp;
    }
  }
  screen.imageSmoothingQuality = 'high';
  screen.drawImage(sheet.canvas, across.place, down.place, across.length * scale, down.length * scale);
  canvas.setAttribute('aria-busy', String(!isSharp));
  // Browsers limit how often a page may change its address.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, '', address()), 200);
}

/** @type {import('../gestures.js').Movable} */
const movable = {
  pan(x, y) {
    view.middle = [x, y].map((by, axis) =>
      clamp(view.middle[axis] - BigInt(Math.round(by / view.scale * Number(unit))), 0n, size[axis] * unit));
    redraw();
  },
  zoom(by, x, y) {
    const scale = Math.max(Math.min(fittingScale(), 1) / 2, Math.min(16, view.scale * by));
    const growth = scale / view.scale;
    view.scale = scale;
    movable.pan(x * (1 - growth), y * (1 - growth));
  },
};

/** @type {(middle: bigint[], scale: number) => void} */
function show(middle, scale) {
  Object.assign(view, { middle, scale });
  movable.zoom(1, 0, 0);
}

/** The view that the address names, or else the page's own. From afar, a large pattern is only a flat weave. */
function showAddress() {
  const usual = [image.width / 2, image.height / 2, Math.min(Math.max(fittingScale(), 0.5), 1)];
  for (const text of [location.hash.slice(1), image.opening.join(), usual.join()]) {
    const named = /^(-?\d+)(?:\.(\d*))?,(-?\d+)(?:\.(\d*))?,(.+)$/.exec(text);
    if (!named || !(Number(named[5]) > 0 && Number(named[5]) < Infinity)) continue;
    const middle = origin.map((from, axis) =>
      from * unit + BigInt(named[1 + 2 * axis] + `${named[2 + 2 * axis] || ''}000`.slice(0, 3)));
    return show(middle, Number(named[5]));
  }
}

/** By the buttons' ids. */
const actions = {
  out: () => movable.zoom(0.5, 0, 0),
  in: () => movable.zoom(2, 0, 0),
  all: () => shared?.table.endless && fittingScale() < leastTellingScale ? show(view.middle, leastTellingScale) :
    show(size.map((side) => side * unit / 2n), Math.min(fittingScale(), 1)),
  close: () => Object.assign(element('header'), { hidden: true }),
  pixels: () => show(view.middle, 1 / devicePixelRatio),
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
