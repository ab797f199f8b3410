// Draws circles, arcs, curves and paths, and moves their points afterwards.

import { contextOf, element, field, onClick } from './dom.js';
import { beginLive, commit, drawing, endLive, hasImportedGround, show } from './drawing.js';
import { fittedOverlay, shownCanvas } from './easel.js';
import { familyPage } from './family.js';
import { between, distance, isArea, pathOf, sidesOf, simplified, winding } from './figures.js';
import { colour, pointOf, tool } from './nib.js';
import { placedPoint, placement, unplaced } from './placement.js';
import { announce, onChange, scene } from './scene.js';

/**
 * @typedef {import('./paint.js').Point} Point
 * @typedef {import('./figures.js').Figure} Figure
 * @typedef {(event: PointerEvent) => Figure} Shaper
 */

/** In CSS pixels: how near a pointer must come to a point. */
const reach = 10;
/** The place among the figures of the one whose points are shown. */
let chosen = -1;

/** On an imported drawing, the tools for pixels make figures too, so that it stays vector. */
export const shapesFigures = () => ['circle', 'arc', 'curve', 'path', 'points'].includes(tool()) ||
  (hasImportedGround() && ['brush', 'line', 'eraser'].includes(tool()));

/**
 * From shares of the placed picture to a figure's units. The rim must not wrap round to the other side.
 * @type {(shares: Point) => Point}
 */
function inUnits(shares) {
  const inside = /** @type {Point} */ (shares.map((share) => Math.max(1e-9, Math.min(1 - 1e-9, share))));
  const own = unplaced(inside, drawing.ground, placement());
  return /** @type {Point} */ (sidesOf(drawing.ground).map((side, axis) => Number((side * own[axis]).toFixed(3))));
}

/** @type {(point: Point) => Point} */
function inShares([x, y]) {
  const [across, down] = sidesOf(drawing.ground);
  return placedPoint([x / across, y / down], drawing.ground, placement());
}

/** Where the lines of neighbouring tiles can meet, in shares of the placed picture. */
function joints() {
  const { width, height } = shownCanvas().getBoundingClientRect();
  const shape = familyPage().outline?.(scene.settings, width, height);
  return (shape?.joints || []).map(([x, y]) => {
    const pixel = shape?.toPicture.transformPoint({ x, y }) || { x, y };
    return /** @type {Point} */ ([pixel.x / width, pixel.y / height]);
  }).filter((shares) => shares.every((share) => Math.abs(share - 0.5) < 0.501));
}

function reachInUnits() {
  const { width, height } = shownCanvas().getBoundingClientRect();
  return reach * 1000 * (placement().mirrors ? 2 : 1) / Math.max(width, height);
}

/** @type {(point: Point, others: Point[], within?: number) => Point | undefined} */
const nearest = (point, others, within = reachInUnits()) => others.filter((other) => distance(point, other) <= within)
  .sort((a, b) => distance(point, a) - distance(point, b))[0];

/** @type {(figure: Figure) => Point[]} */
const endsOf = ({ kind, points }) =>
  isArea(kind) ? [] : kind === 'circle' ? [points[0]] : [points[0], points[points.length - 1]];

/** @type {(figure: Figure) => Point[]} */
const handlesOf = ({ kind, points }) => isArea(kind) ? [] : points;

/**
 * Shift leaves the point where it is.
 * @type {(event: PointerEvent, targets: Point[]) => Point}
 */
function snapped(event, targets) {
  const point = inUnits(pointOf(event));
  return !event.shiftKey && nearest(point, targets) || point;
}

/** @type {(except?: Figure) => Point[]} */
const anchors = (except) =>
  [...joints().map(inUnits), ...drawing.figures.filter((figure) => figure !== except).flatMap(endsOf)];

/**
 * The middles of the shorter arcs from `a` to `b` whose centres are joints. Those cross the cells' edges squarely.
 * @type {(a: Point, b: Point) => Point[]}
 */
function roundMiddles(a, b) {
  const middle = between(a, b, 0.5);
  return joints().map(inUnits)
    .filter((centre) => Math.abs(distance(centre, a) - distance(centre, b)) < 0.1 && distance(centre, middle) > 1)
    .map((centre) => between(centre, middle, distance(centre, a) / distance(centre, middle)));
}

/**
 * An arc bulges as far as the hand did, and else by a quarter circle.
 * @type {(a: Point, b: Point, way: Point[], snaps: boolean) => Point}
 */
function bulgeOf(a, b, way, snaps) {
  const shares = way.map((point) => winding(a, b, point) / distance(a, b) ** 2 || 0);
  const most = shares.reduce((one, other) => Math.abs(other) > Math.abs(one) ? other : one);
  const share = Math.abs(most) > 0.06 ? most : (1 - Math.SQRT2) / 2;
  /** @type {Point} */
  const free = [(a[0] + b[0]) / 2 - share * (b[1] - a[1]), (a[1] + b[1]) / 2 + share * (b[0] - a[0])];
  return snaps && nearest(free, roundMiddles(a, b), distance(a, b) / 8) || free;
}

/** @type {(first: PointerEvent) => Shaper} */
function newFigure(first) {
  const targets = ['brush', 'eraser'].includes(tool()) ? [] : anchors();
  const [kind, a] = [tool(), snapped(first, targets)];
  const style = { width: Number(field('brush').value), colour: colour() };
  const start = inUnits(pointOf(first));
  /** @type {Point[]} */
  const way = [];
  return (event) => {
    const b = snapped(event, targets);
    way.push(kind === 'arc' ? b : inUnits(pointOf(event)));
    if (kind === 'line') return { ...style, kind: 'path', points: [a, b] };
    if (['path', 'brush', 'eraser'].includes(kind)) {
      const points = simplified([a, ...way.slice(1, -1), b], reachInUnits() / 12);
      return kind === 'eraser' ? { ...style, kind: 'erasure', points, colour: '#000000ff' } :
        { ...style, kind: 'path', points };
    }
    if (kind === 'circle') {
      // A hand slips a little in a click, and a ring that is thicker than wide has no hole.
      const radius = distance(start, way[way.length - 1]) < reachInUnits() / 2 ? 0 : distance(a, b);
      if (radius <= style.width / 2) return { ...style, kind, points: [a, a], width: style.width + 2 * radius };
    }
    const points = kind === 'circle' ? [a, b] : kind === 'arc' ? [a, bulgeOf(a, b, way, !event.shiftKey), b] :
      [a, between(a, b, 1 / 3), between(a, b, 2 / 3), b];
    return { kind, points, ...style };
  };
}

/**
 * A circle's centre takes its rim along, and a curve's end its handle. No point means all.
 * @type {(figure: Figure, grip: Point, at: number) => Shaper}
 */
function movedFigure(figure, grip, at) {
  const { kind, points } = figure;
  const targets = at < 0 ? [] : kind === 'arc' && at === 1 ? roundMiddles(points[0], points[2]) : anchors(figure);
  const follower = kind === 'circle' && at === 0 ? 1 : kind === 'curve' ? [1, -1, -1, 2][at] : -1;
  return (event) => {
    const to = snapped(event, targets);
    /** @type {(point: Point, index: number) => Point} */
    const moved = (point, index) => index === at ? to :
      at < 0 || index === follower ? [point[0] + to[0] - grip[0], point[1] + to[1] - grip[1]] : point;
    return { ...figure, points: points.map(moved) };
  };
}

/** @type {(figure: Figure, point: Point) => boolean} */
function touches(figure, point) {
  const [pen, path] = [contextOf(element('handles')), new Path2D(pathOf(figure))];
  Object.assign(pen, { lineWidth: Math.max(figure.width, reachInUnits()), lineCap: 'round' });
  return isArea(figure.kind) ? pen.isPointInPath(path, ...point, 'evenodd') : pen.isPointInStroke(path, ...point);
}

/**
 * Chooses the figure under the pointer. A drawing tool takes no end, as the next stroke may start there.
 * @type {(event: PointerEvent) => Shaper | undefined}
 */
function grasp(event) {
  const point = inUnits(pointOf(event));
  const { figures } = drawing;
  const isEditing = tool() === 'points';
  const order = [chosen, ...isEditing ? [...figures.keys()].reverse() : []].filter((index) => figures[index]);
  for (const index of order) {
    const { kind, points } = figures[index];
    const grip = nearest(point, isEditing ? handlesOf(figures[index]) :
      kind === tool() && kind !== 'path' ? points.slice(1, -1) : []);
    if (grip) return movedFigure(figures[chosen = index], grip, points.indexOf(grip));
  }
  chosen = isEditing ? order.find((index) => touches(figures[index], point)) ?? -1 : figures.length;
  return !isEditing ? newFigure(event) : chosen < 0 ? undefined : movedFigure(figures[chosen], point, -1);
}

/** @type {(figure?: Figure) => void} */
function showHandles(figure = drawing.figures[chosen]) {
  const pen = fittedOverlay('handles');
  element('remove-figure').hidden = !(shapesFigures() && figure);
  if (!shapesFigures()) return;
  const { width, height } = pen.canvas;
  const pixel = width / shownCanvas().getBoundingClientRect().width;
  /** @type {(shares: Point) => Point} */
  const inPixels = ([x, y]) => [x * width, y * height];
  /** @type {(points: Point[], radius: number, fillStyle: string, strokeStyle: string) => void} */
  const mark = (points, radius, fillStyle, strokeStyle) => points.forEach((point) => {
    Object.assign(pen, { fillStyle, strokeStyle, lineWidth: pixel }).beginPath();
    pen.arc(...inPixels(point), radius * pixel, 0, 2 * Math.PI);
    pen.fill();
    pen.stroke();
  });
  mark(joints(), 2.5, '#fff', '#000a');
  if (tool() === 'points') mark(drawing.figures.flatMap(endsOf).map(inShares), 3, '#1c7ea0', '#fff');
  const own = figure && (tool() === 'points' || figure.points.length <= 4) ? handlesOf(figure).map(inShares) : [];
  if (figure?.kind === 'curve') {
    const [a, b, c, d] = own.map(inPixels);
    Object.assign(pen, { strokeStyle: '#d89b00' }).stroke(new Path2D(`M${a}L${b}M${c}L${d}`));
  }
  mark(own, 5, '#f4c64f', '#000');
}

/** @type {(figure: Figure[]) => Figure[]} */
const inPlaceOfChosen = (figure) =>
  [...drawing.figures.slice(0, chosen), ...figure, ...drawing.figures.slice(chosen + 1)];

/** @type {(first: PointerEvent) => import('./tools.js').Gesture} */
export function shapingGesture(first) {
  const shape = grasp(first);
  const small = beginLive();
  let figure = drawing.figures[chosen];
  const before = figure;
  return {
    extend(event) {
      // A click only chooses.
      if (shape && !(before && event === first)) figure = shape(event);
      show(small, figure ? inPlaceOfChosen([figure]) : drawing.figures);
      showHandles(figure);
      announce('stroke');
    },
    end(keeps) {
      endLive();
      if (keeps && figure !== before) commit(drawing.ground, inPlaceOfChosen([figure]));
    },
  };
}

export function removeFigure() {
  if (!shapesFigures() || !drawing.figures[chosen] || drawing.isLive) return;
  const rest = inPlaceOfChosen([]);
  chosen = -1;
  commit(drawing.ground, rest);
}

/** @type {(style: Partial<Figure>) => void} */
function restyle(style) {
  const figure = drawing.figures[chosen];
  if (tool() === 'points' && figure) commit(drawing.ground, inPlaceOfChosen([{ ...figure, ...style }]));
}

export function startShaping() {
  const refresh = () => drawing.isLive || showHandles();
  onChange(['picture', 'settings', 'easel'], refresh);
  element('tools').addEventListener('change', refresh);
  onClick('remove-figure', removeFigure);
  field('brush').addEventListener('change', () => restyle({ width: Number(field('brush').value) }));
  for (const id of ['colour', 'flow']) field(id).addEventListener('change', () => restyle({ colour: colour() }));
}
