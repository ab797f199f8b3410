// The settings panel. The server lists each family's options; a few have controls of their own.

import { element, field, make } from './dom.js';
import { refreshBuiltIn, uploadInput } from './drawing.js';
import { familyPage } from './family.js';
import { followPattern, startAnew, unfill } from './navigation.js';
import { announce, change, family, hasControl, onChange, scene } from './scene.js';

/**
 * @typedef {import('./scene.js').Control} Control
 * @typedef {{node: HTMLElement, show: (value: string) => void}} Widget
 */

const white = '#ffffff';

/** @type {(name: string) => string} */
const labelOf = (name) => familyPage().labels?.[name] || name.replace(/-/g, ' ');

/** @type {Map<string, Widget>} */
const widgets = new Map();

/** @type {(name: string, value: string) => void} */
export function set(name, value) {
  if (!hasControl(name)) return;
  const { implied, moves, builtInPicture } = familyPage();
  const builtIn = builtInPicture?.(scene.settings);
  unfill(name);
  if (family().controls.some((control) => control.name === name && control.startsAnew)) {
    startAnew({ [name]: value });
    return;
  }
  change({ [name]: value, ...implied?.(name, value, scene.settings) });
  if (builtIn !== builtInPicture?.(scene.settings)) refreshBuiltIn();
  if (moves?.[name]) followPattern(moves[name] === 'place');
}

/**
 * Leaves alone what is being typed.
 * @type {(input: HTMLInputElement, value: string) => void}
 */
function showIn(input, value) {
  if (input.type === 'range' || document.activeElement !== input) input.value = value;
}

/** @type {(name: string, values: string[]) => Widget} */
function choiceWidget(name, values) {
  if (values.length > 3) {
    const node = make('select', { name }, ...values.map((value) => make('option', { value }, value)));
    node.onchange = () => set(name, node.value);
    return { node, show: (value) => void (node.value = value || values[0]) };
  }
  const radios = values.map((value) => make('input', { type: 'radio', name, value, onchange: () => set(name, value) }));
  const node = make('span', { className: 'segments' },
    ...radios.map((radio) => make('label', {}, radio, labelOf(radio.value))));
  return { node, show: (value) => radios.forEach((radio) => (radio.checked = radio.value === (value || values[0]))) };
}

/** @type {(control: Control, fineness: number) => Widget} */
function sliderWidget({ name, range, usual }, fineness) {
  const [min, max, step] = [...range, fineness].map(String);
  const inputs = ['range', 'number'].map((type) => {
    const input = make('input', { type, name, min, max, step, ariaLabel: name });
    input.oninput = () => input.value && input.validity.valid && set(name, input.value);
    return input;
  });
  const node = make('span', {}, ...inputs);
  return { node, show: (value) => inputs.forEach((input) => showIn(input, value || usual)) };
}

/** @type {(name: string) => Widget} */
function backgroundWidget(name) {
  const colour = make('input', { type: 'color', name, value: white });
  const none = make('input', { type: 'checkbox' });
  colour.ariaLabel = name;
  colour.oninput = () => set(name, colour.value);
  none.onchange = () => set(name, none.checked ? 'none' : colour.value);
  /** @type {(value: string) => void} */
  const show = (value) => {
    none.checked = value === 'none';
    if (!none.checked) colour.value = value || white;
  };
  return { node: make('span', {}, colour, make('label', {}, none, 'none')), show };
}

/** @type {(control: Control) => Widget} */
function fileWidget({ name, isList }) {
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

/** @type {(control: Control) => Widget} */
function widgetFor(control) {
  const { name, form, isList, choices } = control;
  const { sliders = {}, counters = {} } = familyPage();
  if (control.isFile) return fileWidget(control);
  if (name === 'background') return backgroundWidget(name);
  if (name in sliders) return sliderWidget(control, sliders[name]);
  if (choices.length > 0 && !isList) return choiceWidget(name, choices);
  if (!form) {
    const box = make('input', { type: 'checkbox', name });
    box.onchange = () => set(name, box.checked ? 'true' : '');
    return { node: box, show: (value) => void (box.checked = value === 'true') };
  }
  const node = name in counters ? make('input', { type: 'number', min: '0', placeholder: counters[name] }) :
    make('input', { type: 'text', placeholder: control.usual || form.toLowerCase(), spellcheck: false });
  node.name = name;
  node.onchange = () => set(name, isList ? node.value.trim().replace(/\s*;\s*/g, '\n') : node.value.trim());
  return { node, show: (value) => showIn(node, value.replace(/\n/g, '; ')) };
}

function buildPanel() {
  widgets.clear();
  /** @type {(control: Control) => HTMLElement} */
  const rowFor = (control) => {
    const widget = widgetFor(control);
    widgets.set(control.name, widget);
    const label = labelOf(control.name);
    widget.node.ariaLabel = label;
    const title = control.help + (control.isList && !control.isFile ? '. Separate several with semicolons' : '');
    return make('div', { className: 'row', title }, make('span', {}, label), widget.node);
  };
  const { leading } = familyPage();
  const controls = family().controls.filter(({ name }) => name !== family().picture);
  const first = leading ? leading.flatMap((name) => controls.filter((each) => each.name === name)) : controls;
  const rest = controls.filter((control) => !first.includes(control));
  element('options').replaceChildren(...first.map(rowFor));
  element('more-options').replaceChildren(...rest.map(rowFor));
  element('more').hidden = rest.length === 0;
  field('family').value = family().name;
  document.body.classList.toggle('has-picture', family().picture !== '');
}

export function startControls() {
  field('family').append(...scene.families.map(({ name }) => make('option', { value: name }, name)));
  let builtFor = '';
  const show = () => {
    if (builtFor !== family().name) buildPanel();
    builtFor = family().name;
    for (const [name, widget] of widgets) widget.show(scene.settings[name]  || '');
  };
  onChange(['settings', 'picture'], show);
  show();
}
