// A control for each type of option.

import { make } from './dom.js';
import { uploadInput } from './drawing.js';
import { familyPage } from './family.js';
import { announce, family, scene } from './scene.js';
import { call } from './server.js';

/**
 * @typedef {import('./scene.js').Control} Control
 * @typedef {{node: HTMLElement, show: (value: string) => void}} Widget
 * @typedef {(control: Control, set: (value: string) => void) => Widget} Maker
 */

/** @type {(name: string) => string} */
export const labelOf = (name) => familyPage().labels?.[name] || name.replace(/-/g, ' ');

/** @type {(...parts: Widget[]) => Widget} */
const together = (...parts) => ({
  node: make('span', {}, ...parts.map(({ node }) => node)),
  show: (value) => parts.forEach(({ show }) => show(value)),
});

/** @type {Maker} */
function typedField({ name, kind, form, usual, range, isList }, set) {
  const isNumber = kind === 'integer' || kind === 'number';
  const placeholder = familyPage().placeholders?.[name] || usual || (isNumber ? 'auto' : form.toLowerCase());
  const node = make('input', { type: isNumber ? 'number' : 'text', name, placeholder, spellcheck: false });
  node.ariaLabel = labelOf(name);
  if (isNumber) Object.assign(node, { min: range[0], max: range[1], step: kind === 'integer' ? 1 : 'any' });
  if (isNumber) node.oninput = () => node.value && node.validity.valid && set(node.value);
  node.onchange = () => set(isList ? node.value.trim().replace(/\s*;\s*/g, '\n') : node.value.trim());
  // What is being typed is left alone.
  return { node, show: (value) => void (document.activeElement === node || (node.value = value.replace(/\n/g, '; '))) };
}

/**
 * Over several powers of ten, equal steps are equal factors.
 * @type {Maker}
 */
function slider({ name, kind, span, usual }, set) {
  const isLogarithmic = span[0] > 0 && span[1] / span[0] > 100;
  const toPlace = isLogarithmic ? Math.log10 : Number;
  const [min, max] = span.map((end) => String(toPlace(end)));
  const step = !isLogarithmic && (kind === 'integer' || span[1] - span[0] > 50) ? '1' : 'any';
  const node = make('input', { type: 'range', min, max, step, ariaLabel: labelOf(name) });
  
  node.oninput = () => {
    const value = Number((isLogarithmic ? 10 ** node.valueAsNumber : node.valueAsNumber).toPrecision(3));
    const rounded = kind === 'integer' ? Math.round(value) : isLogarithmic ? value : Number(value.toFixed(2));
    set(String(Math.max(span[0], Math.min(span[1], rounded))));
  };
  /** @type {(value: string) => void} */
  const show = (value) => {
    node.value = String(toPlace(parseFloat(value || usual) || Math.max(span[0], 0)));
    node.classList.toggle('is-auto', !value && !usual);
  };
  return { node, show };
}

/** @type {Maker} */
function menu({ name, choices }, set) {
  const node = make('select', { name, ariaLabel: labelOf(name) },
    ...choices.map((value) => make('option', { value }, value)));
  node.onchange = () => set(node.value);
  return { node, show: (value) => void (node.value = value || choices[0]) };
}

/** @type {Maker} */
function segments({ name, choices }, set) {
  const radios = choices.map((value) => make('input', { type: 'radio', name, value, onchange: () => set(value) }));
  const node = make('span', { className: 'segments' },
    ...radios.map((radio) => make('label', {}, radio, labelOf(radio.value))));
  return { node, show: (value) => radios.forEach((radio) => (radio.checked = radio.value === (value || choices[0]))) };
}

/**
 * The names that a text field knows.
 * @type {Maker}
 */
function suggestions({ name, choices }, set) {
  const node = make('select', { className: 'suggestions', ariaLabel: `Choose ${labelOf(name)}` },
    ...choices.map((value) => make('option', { value }, value)));
  node.onchange = () => set(node.value);
  return { node, show: (value) => void (node.value = value) };
}

/** @type {Maker} */
function swatches({ usual }, set) {
  const buttons = Object.entries(scene.palettes).map(([title, colours]) => {
    const button = make('button', { title, ariaLabel: title, onclick: () => set(title) });
    button.style.background = `linear-gradient(90deg, ${colours.join()})`;
    return button;
  });
  return {
    node: make('span', { className: 'palettes' }, ...buttons),
    show(value) {
      for (const button of buttons) button.setAttribute('aria-pressed', String(button.title === (value || usual)));
    },
  };
}

/**
 * A background may be none, and another colour may be left to the pattern.
 * @type {Maker}
 */
function colourWell({ name, form }, set) {
  const [word, special] = form.endsWith('none') ? ['none', 'none'] : ['auto', ''];
  const colour = make('input', { type: 'color', name, ariaLabel: name });
  const box = make('input', { type: 'checkbox' });
  colour.oninput = () => set(colour.value);
  box.onchange = () => set(box.checked ? special : colour.value);
  /** @type {(value: string) => void} */
  const show = (value) => {
    box.checked = value === special;
    if (!box.checked) colour.value = value || '#ffffff';
  };
  return { node: make('span', {}, colour, make('label', {}, box, word)), show };
}

/** @type {Maker} */
function checkbox({ name }, set) {
  const node = make('input', { type: 'checkbox', name });
  node.onchange = () => set(node.checked ? 'true' : '');
  return { node, show: (value) => void (node.checked = value === 'true') };
}

/** @type {Maker} */
function fileChooser({ name, isList }) {
  const chooser = make('input', { type: 'file', name, multiple: isList, hidden: true });
  /** @type {(files: File[]) => Promise<void>} */
  const take = async (files) => {
    const ids = await Promise.all(files.map(uploadInput));
    scene.inputs = { ...scene.inputs, [name]: ids };
    if (files.length === 0) delete scene.inputs[name];
    chooser.value = '';
    announce('settings');
  };
  chooser.onchange = () => take([...chooser.files || []]);
  const choose = make('button', { onclick: () => chooser.click() });
  const remove = make('button', { onclick: () => take([]) }, 'Remove');
  const show = () => {
    remove.hidden = !scene.inputs[name];
    choose.textContent = scene.inputs[name] ? 'Change…' : 'Choose…';
  };
  return { node: make('span', {}, chooser, choose, remove), show };
}

/**
 * A well for each of the picture's main colours.
 * @type {Maker}
 */
function recolouring(_, set) {
  const node = make('span', { className: 'wells' });
  let [listed, changes] = ['', new Map()];
  /** @type {(title: string) => HTMLInputElement} */
  const wellFor = (title) => {
    const well = make('input', { type: 'color', title, ariaLabel: `Change ${title}` });
    well.oninput = () => set([...changes.set(title, well.value)].filter(([from, to]) => from !== to)
      .map((pair) => pair.join('=')).join('\n'));
    return well;
  };
  const showChanges = () => node.querySelectorAll('input').forEach((well) => {
    well.value = changes.get(well.title) || well.title;
  });
  /** @type {(value: string) => Promise<void>} */
  const show = async (value) => {
    changes = new Map(value.split('\n').filter(Boolean).map((pair) => [pair.split('=')[0], pair.split('=')[1]]));
    showChanges();
    const id = scene.inputs[family().takes]?.[0] || '';
    // To list them takes a while, so it waits until they can be seen.
    if (listed === id || node.closest('details:not([open]), [hidden]')) return;
    listed = id;
    const colours = id ? await call('colours', { id }).catch(() => []) : [];
    if (listed === id) node.replaceChildren(...colours.map(wellFor));
    showChanges();
  };
  return { node, show };
}

/** @type {(control: Control) => Maker[]} */
function makersFor({ kind, choices, span, isFile, isList }) {
  if (isFile) return [fileChooser];
  if (kind === 'flag') return [checkbox];
  if (kind === 'colour') return [colourWell];
  // Only text can hold a value for each of several terms.
  if (kind === 'choice' && !isList) return [choices.length > 3 ? menu : segments];
  if (span[0] < span[1]) return [slider, typedField];
  return choices.length > 0 ? [typedField, suggestions] : [typedField];
}

/** @type {Maker} */
export function widgetFor(control, set) {
  if (control.name === 'recolor') return together(recolouring(control, set), typedField(control, set));
  if (control.kind === 'palette') return together(swatches(control, set), typedField(control, set));
  const parts = makersFor(control).map((maker) => maker(control, set));
  return parts.length > 1 ? together(...parts) : parts[0];
}
