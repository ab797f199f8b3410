// The tool in hand. It shows its size under the pointer, and keys change that.

import { element, field } from './dom.js';
import { shownCanvas } from './easel.js';

export const tool = () => /** @type {HTMLInputElement} */ (document.querySelector('[name=tool]:checked')).value;
export const colour = () => field('colour').value + Number(field('flow').value).toString(16).padStart(2, '0');

/**
 * In shares of the placed picture's sides.
 * @type {(event: MouseEvent, box?: DOMRect) => import('./paint.js').Point}
 */
export const pointOf = (event, box = shownCanvas().getBoundingClientRect()) =>
  [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];

function showSize() {
  const { width, height } = shownCanvas().getBoundingClientRect();
  const side = `${Number(field('brush').value) / 1000 * Math.max(width, height)}px`;
  Object.assign(element('nib').style, { width: side, height: side });
}

export function startNib() {
  const [easel, nib] = [element('easel'), element('nib')];
  easel.addEventListener('pointermove', (event) => {
    const { left, top } = easel.getBoundingClientRect();
    nib.hidden = !['brush', 'line', 'eraser', 'circle', 'arc', 'curve', 'path'].includes(tool());
    Object.assign(nib.style, { left: `${event.clientX - left}px`, top: `${event.clientY - top}px` });
    showSize();
  });
  const [slider, number] = [field('brush'), field('brush-number')];
  for (const kind of ['input', 'change']) slider.addEventListener(kind, () => (number.value = slider.value));
  number.addEventListener('change', () => {
    slider.value = number.value;
    slider.dispatchEvent(new Event('change'));
  });
  easel.addEventListener('pointerleave', () => Object.assign(nib, { hidden: true }));
  easel.addEventListener('pointerdown', () => element('editor').focus({ preventScroll: true }));
  element('pattern').addEventListener('pointerdown', () => element('editor').blur());
  element('editor').addEventListener('keydown', (event) => {
    if (event.key !== '[' && event.key !== ']') return;
    // Outside the editor, these keys belong to the pattern.
    event.stopPropagation();
    const size = Number(field('brush').value);
    field('brush').value = String(event.key === ']' ? Math.ceil(size * 1.25) : Math.floor(size / 1.25));
    field('brush').dispatchEvent(new Event('change'));
    showSize();
  });
}
