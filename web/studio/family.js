// What a family's own script may tell the page. Every part is optional.

/**
 * @typedef {import('./scene.js').Settings} Settings
 * @typedef {import('./paint.js').Point} Point
 *
 * @typedef {object} Outline The part of the placed picture that the pattern uses.
 * @property {DOMMatrix} toPicture From the units of the lines to the picture's pixels.
 * @property {Point[]} rim
 * @property {Point[][]} cells Lines inside the rim.
 * @property {Point[]} joints Where the lines of neighbouring tiles can meet.
 * @property {Point[]} shown All outside it is cut off.
 *
 * @typedef {object} FamilyPage
 * @property {string[]} [leading] The controls that come first. The others are then folded away.
 * @property {Record<string, string>} [labels] For options and for choices.
 * @property {Record<string, string>} [placeholders] What an empty field means.
 * @property {(name: string, value: string, settings: Settings) => Settings} [implied] What a change brings with it.
 * @property {Record<string, 'middle' | 'place'>} [moves] Options that move the pattern's middle, or all of it.
 * @property {[key: string, text: string, change: (settings: Settings) => [string, string]][]} [keys]
 * @property {number} [tileWidth] In units, where the picture is drawn once for each tile.
 * @property {(settings: Settings) => string} [builtInPicture] Its address.
 * @property {(settings: Settings) => import('./placement.js').Placement} [placement]
 * @property {(placement: import('./placement.js').Placement) => Settings} [placementSettings] Its turn and slide.
 * @property {(settings: Settings, width: number, height: number) => Outline | undefined} [outline]
 * @property {(settings: Settings, rotation: number) => number} [degreesOf] For a tile in a stack.
 */

import { family, scene } from './scene.js';

/** @type {Map<string, FamilyPage>} By script. */
export const familyPages = new Map();

export async function loadFamilyPages() {
  for (const { script } of scene.families) {
    if (script) familyPages.set(script, (await import(`../../${script}`)).page);
  }
}

/** @type {() => FamilyPage} */
export const familyPage = () => familyPages.get(family().script) || {};
