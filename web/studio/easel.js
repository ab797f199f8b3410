// Shows the placed picture with the family's outline over it, and lets it be zoomed.

import { contextOf, copyWithin, element } from './dom.js';
import { drawing } from './drawing.js';
import { familyPage } from './family.js';
import { isPlain, placed, placement } from './placement.js';
import { announce, onChange, scene } from './scene.js';

/** @typedef {import('./paint.js').Point} Point */

const sheet = element('sheet');
const placedCanvas = /** @type {HTMLCanvasElement} */ (element('placed'));
const [mostZoom, placedSide] = [16, 1024];
let view = { x: 0, y: 0, zoom: 1 };

export const shownCanvas = () => placedCanvas.hidden ? drawing.canvas : placedCanvas;

function showPlaced() {
  const how = placement();
  placedCanvas.hidden = isPlain(how);
  drawing.canvas.hidden = !placedCanvas.hidden;
  if (placedCanvas.hidden) return;
  const picture = placed(copyWithin(drawing.canvas, placedSide), how);
  // A stroke is drawn on a smaller copy, which must not change the layout.
  if (!drawing.isLive) Object.assign(placedCanvas, { width: picture.width, height: picture.height });
  contextOf(placedCanvas).clearRect(0, 0, placedCanvas.width, placedCanvas.height);
  contextOf(placedCanvas).drawImage(picture, 0, 0, placedCanvas.width, placedCanvas.height);
}

/** Clear parts show what they will lie on in the pattern. */
function showGround() {
  const ground = String(scene.settings.background || 'white');
  for (const canvas of [drawing.canvas, placedCanvas]) canvas.style.background = ground === 'none' ? '' : ground;
}

/**
 * A clear canvas over the picture, as fine as the screen shows it.
 * @type {(id: string) => CanvasRenderingContext2D}
 */
export function fittedOverlay(id) {
  const { offsetWidth: width, offsetHeight: height } = shownCanvas();
  const density = devicePixelRatio * Math.min(view.zoom, 4);
  Object.assign(element(id), { width: width * density, height: height * density });
  Object.assign(element(id).style, { width: `${width}px`, height: `${height}px` });
  return contextOf(element(id));
}

function drawOutline() {
  const pen = fittedOverlay('outline');
  const { canvas } = pen;
  const shape = familyPage().outline?.(scene.settings, canvas.width, canvas.height);
  if (!shape) return;
  /** @type {(lines: Point[][]) => Path2D} */
  const pathOf = (lines) => {
    const path = new Path2D();
    const text = lines.map((line) => `M${line.join('L')}${line.length > 2 ? 'Z' : ''}`).join('');
    path.addPath(new Path2D(text), shape.toPicture);
    return path;
  };
  const outside = pathOf([shape.shown]);
  outside.rect(0, 0, canvas.width, canvas.height);
  Object.assign(pen, { fillStyle: '#1b1c20b0' }).fill(outside, 'evenodd');
  // Light on dark shows on any picture.
  for (const [strokeStyle, thickness] of /** @type {const} */ ([['#0006', 2.5], ['#fffd', 1]])) {
    Object.assign(pen, { strokeStyle, lineWidth: thickness * devicePixelRatio });
    pen.setLineDash([]);
    pen.stroke(pathOf([shape.rim]));
    pen.setLineDash([3 * devicePixelRatio, 5 * devicePixelRatio]);
    pen.stroke(pathOf(shape.cells));
  }
}

/** @type {(x: number, y: number, zoom: number) => void} */
function look(x, y, zoom) {
  /** @type {(shift: number, side: number) => number} */
  const within = (shift, side) => Math.max((1 - zoom) * side / 2, Math.min((zoom - 1) * side / 2, shift));
  view = { x: within(x, sheet.offsetWidth), y: within(y, sheet.offsetHeight), zoom };
  sheet.style.transform = `translate(${view.x}px, ${view.y}px) scale(${zoom})`;
}

/** @type {import('../gestures.js').Movable} */
export const easel = {
  pan: (x, y) => look(view.x + x, view.y + y, view.zoom),
  zoom(factor, x, y) {
    const zoom = Math.max(1, Math.min(mostZoom, view.zoom * factor));
    look(x + (view.x - x) * zoom / view.zoom, y + (view.y - y) * zoom / view.zoom, zoom);
    announce('easel');
  },
};

export function startEasel() {
  onChange(['stroke'], showPlaced);
  onChange(['picture', 'settings'], () => {
    if (drawing.isLive) return;
    showGround();
    showPlaced();
    drawOutline();
  });
  onChange(['easel'], drawOutline);
  const observer = new ResizeObserver(() => drawing.isLive || announce('easel'));
  for (const canvas of [drawing.canvas, placedCanvas]) observer.observe(canvas);
}
