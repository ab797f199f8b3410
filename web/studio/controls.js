// The settings panel. The server lists each family's options.

import { element, field, make } from './dom.js';
import { refreshBuiltIn } from './drawing.js';
import { familyPage } from './family.js';
import { followPattern, startAnew, unfill } from './navigation.js';
import { change, family, hasControl, onChange, scene } from './scene.js';
import { labelOf, widgetFor } from './widgets.js';

/** @type {Map<string, import('./widgets.js').Widget>} */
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

function buildPanel() {
  widgets.clear();
  /** @type {(control: import('./scene.js').Control) => HTMLElement} */
  const rowFor = (control) => {
    const widget = widgetFor(control, (value) => set(control.name, value));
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
    for (const [name, widget] of widgets) widget.show(scene.settings[name] || '');
  };
  onChange(['settings', 'picture'], show);
  element('more').addEventListener('toggle', show);
  show();
}
