// A double cannot tell the tiles of iteration 60 apart, so places are whole numbers of 10^-18 units.

/**
 * The place in the view's middle, and the screen's pixels to one unit.
 * @typedef {{x: bigint, y: bigint, scale: number}} Camera
 * @typedef {{x: string, y: string, scale: number}} WrittenCamera
 */

const decimals = 18;
const one = 10 ** decimals;
const [leastScale, mostScale] = [1e-18, 4e5];

/** @type {(text: string) => bigint} */
function parsed(text) {
  const [whole, fraction = ''] = text.split('.');
  return BigInt(whole + fraction.padEnd(decimals, '0').slice(0, decimals));
}

/** @type {(place: bigint, shown?: number) => string} */
export function placeText(place, shown = decimals) {
  const digits = String(place < 0n ? -place : place).padStart(decimals + 1, '0');
  const fraction = digits.slice(-decimals).slice(0, shown).replace(/0+$/, '');
  return (place < 0n ? '-' : '') + digits.slice(0, -decimals) + (fraction && '.') + fraction;
}

/** @type {(camera: WrittenCamera) => Camera} */
export const readCamera = ({ x, y, scale }) => ({ x: parsed(x), y: parsed(y), scale });

/** @type {(camera: Camera) => WrittenCamera} */
export const writeCamera = ({ x, y, scale }) => ({ x: placeText(x), y: placeText(y), scale });

/** @type {(pixels: number, scale: number) => bigint} */
const lengthOf = (pixels, scale) => BigInt(Math.round(pixels / scale * one));

/**
 * Looks at what lies that many pixels right of and below the middle.
 * @type {(camera: Camera, right: number, down: number) => Camera}
 */
export const shifted = ({ x, y, scale }, right, down) =>
  ({ x: x + lengthOf(right, scale), y: y + lengthOf(down, scale), scale });

/**
 * The place under that pixel stays exactly the same.
 * @type {(camera: Camera, factor: number, right: number, down: number) => Camera}
 */
export function zoomed(camera, factor, right, down) {
  const scale = Math.max(leastScale, Math.min(mostScale, camera.scale * factor));
  const anchor = shifted(camera, right, down);
  return { x: anchor.x - lengthOf(right, scale), y: anchor.y - lengthOf(down, scale), scale };
}

/**
 * Where a camera sees the middle of another, in pixels from its own.
 * @type {(camera: Camera, other: Camera) => [number, number]}
 */
export const pixelsTo = (camera, other) =>
  [Number(other.x - camera.x) / one * camera.scale, Number(other.y - camera.y) / one * camera.scale];
