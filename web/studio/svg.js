// The SVG that holds a drawing: its ground, and the figures on it.
//
// A ground is a colour such as #ffffffff, a PNG's data address, or the markup of an imported drawing.

import { isArea, isColour, isSound, pathOf, sidesOf } from './figures.js';

/**
 * @typedef {import('./figures.js').Figure} Figure
 * @typedef {import('./figures.js').Size} Size
 */

const opening = '<svg data-whorl=\'';
const heldStyle = 'whorl-held-style';
const importMark = '<g data-imported="">';

/** @type {(ground: string | undefined) => boolean} */
export const isImported = (ground) => Boolean(ground?.startsWith(importMark));

/**
 * The markup of an SVG whose picture has that size, in the figures' units. It is only parsed, and never shown here.
 * @type {(svg: string, size: Size) => string | undefined}
 */
export function importedGround(svg, size) {
  // The page's policy would drop its styles, so they go through the parser under another name.
  const parsed = new DOMParser().parseFromString(svg.replace(/\bstyle\b/g, heldStyle), 'image/svg+xml');
  const root = /** @type {SVGSVGElement} */ (/** @type {unknown} */ (parsed.documentElement));
  if (!(root instanceof SVGSVGElement) || parsed.querySelector('parsererror')) return undefined;
  const [across, down] = sidesOf(size);
  if (!root.hasAttribute('viewBox')) {
    /** @type {(name: 'width' | 'height') => number} */
    const side = (name) => /%|^$/.test(root.getAttribute(name) || '') ? 0 : root[name].baseVal.value;
    if (!side('width') || !side('height')) return undefined;
    root.setAttribute('viewBox', `0 0 ${side('width')} ${side('height')}`);
  }
  for (const [name, value] of Object.entries({ x: 0, y: 0, width: across, height: down })) {
    root.setAttribute(name, String(value));
  }
  root.removeAttribute('data-whorl');
  return `${importMark}${new XMLSerializer().serializeToString(root).replaceAll(heldStyle, 'style')}</g>`;
}

/**
 * As `carried` does it for figures.
 * @type {(ground: string, from: Size, to: Size, copies: number[][]) => string}
 */
export function carriedGround(ground, from, to, copies) {
  const [before, after] = [sidesOf(from), sidesOf(to)];
  const matrices = copies.map(([across, down, right, lower]) =>
    [across * after[0] / before[0], 0, 0, down * after[1] / before[1], right * after[0], lower * after[1]]);
  return `${importMark}${matrices.map((matrix) => `<g transform="matrix(${matrix})">${ground}</g>`).join('')}</g>`;
}

/** @type {(colour: string) => string} */
const opacityOf = (colour) => `${Number((parseInt(colour.slice(7), 16) / 255).toFixed(4))}`;

/**
 * The style sheets of an imported drawing must not reach it.
 * @type {(figure: Figure, isGuarded: boolean) => string}
 */
function elementOf(figure, isGuarded) {
  const [paint, opacity] = [figure.kind === 'erasure' ? '#000' : figure.colour.slice(0, 7), opacityOf(figure.colour)];
  const look = isArea(figure.kind) ? { fill: paint, 'fill-opacity': opacity, 'fill-rule': 'evenodd' } :
    { fill: 'none', 'stroke': paint, 'stroke-opacity': opacity, 'stroke-width': figure.width,
      'stroke-linecap': 'round' };
  if (figure.points.length > 4 || isGuarded) Object.assign(look, { 'stroke-linejoin': 'round' });
  const plain = { 'stroke': 'none', 'stroke-dasharray': 'none', 'opacity': 1, 'marker': 'none' };
  const text = isGuarded ? `style="${Object.entries({ ...plain, ...look }).map((pair) => pair.join(':')).join(';')}"` :
    Object.entries(look).map(([name, value]) => `${name}="${value}"`).join(' ');
  return `<path d="${pathOf(figure)}" ${text}/>`;
}

/** @type {(size: Size, ground: string, figures: Figure[]) => string} */
export function svgOf({ width, height }, ground, figures) {
  const [across, down] = sidesOf({ width, height });
  const isPlain = ground.startsWith('#');
  const box = `width="${across}" height="${down}"`;
  let body = isImported(ground) ? [ground] : !isPlain ? [`<image ${box} xlink:href="${ground}"/>`] :
    ground.endsWith('00') ? [] : [`<rect ${box} fill="${ground.slice(0, 7)}" fill-opacity="${opacityOf(ground)}"/>`];
  figures.forEach((figure, at) => {
    const path = elementOf(figure, isImported(ground));
    if (figure.kind !== 'erasure') return void (figure.kind === 'wash' ? body.unshift(path) : body.push(path));
    // Erasures in a row share one mask.
    if (figures[at - 1]?.kind === 'erasure') return void body.splice(1, 0, path);
    body = [`<mask id="whorl-erasure-${at}" maskUnits="userSpaceOnUse" x="0" y="0" ${box}>` +
      `<rect ${box} style="fill:#fff"/>`, path, `</mask><g mask="url(#whorl-erasure-${at})">`, ...body, '</g>'];
  });
  const imported = isImported(ground) ? { imported: ground.length } : {};
  return [
    `${opening}${JSON.stringify({ width, height, colour: isPlain ? ground : '', figures, ...imported })}'`,
    'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"',
    `width="${width}" height="${height}" viewBox="0 0 ${across} ${down}">`,
    ...body,
    '</svg>\n',
  ].join('\n');
}

/**
 * Nothing unless it is just what `svgOf` wrote. So a file that another program has changed counts as any drawing.
 * @type {(svg: string) => {size: Size, ground: string, figures: Figure[]} | undefined}
 */
export function readSvg(svg) {
  if (!svg.startsWith(opening)) return undefined;
  try {
    const { width, height, colour, figures, imported } =
      JSON.parse(svg.slice(opening.length, svg.indexOf('\'', opening.length)));
    const start = svg.indexOf(importMark);
    const ground = imported ? svg.slice(start, start + imported) :
      isColour(colour) ? colour : svg.match(/href="(data:image\/png;base64,[^"]*)"/)?.[1];
    const isOurs = figures.every(isSound) && svgOf({ width, height }, ground, figures) === svg;
    return isOurs ? { size: { width, height }, ground, figures } : undefined;
  } catch (error) {
    return undefined;
  }
}

/** @type {(svg: string) => string} */
export const addressOfSvg = (svg) => 'data:image/svg+xml;base64,' +
  btoa(svg.replace(/\P{ASCII}{1,1000}/gu, (run) => String.fromCharCode(...new TextEncoder().encode(run))));
