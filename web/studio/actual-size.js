// Shows the print as large as it will be. A browser cannot know its screen's size, so the user measures a bar.

import { element, field, onClick } from './dom.js';
import { lookAtActualSize, lookAtFrame, setPaper } from './paper.js';
import { onChange, scene } from './scene.js';

/** The CSS pixels of the bar, and the centimetres that CSS takes them for. */
const [barPixels, usualBar] = [280, 280 / 96 * 2.54];

export function startActualSize() {
  const measured = field('bar-length');
  element('bar').style.width = `${barPixels}px`;
  const look = () => lookAtActualSize(barPixels / (Number(scene.barLength) || usualBar));
  const show = () => {
    element('export-looks').hidden = scene.paper.aspect === 0;
    if (document.activeElement !== measured) measured.value = scene.barLength;
  };
  onChange(['paper'], show);
  show();
  onClick('export-actual', () => {
    element('calibration').hidden = false;
    look();
  });
  onClick('export-fit', lookAtFrame);
  measured.addEventListener('keydown', (event) => event.key === 'Enter' && event.preventDefault());
  measured.addEventListener('input', () => {
    if (!measured.validity.valid) return;
    scene.barLength = measured.value;
    setPaper({});
    look();
  });
}
