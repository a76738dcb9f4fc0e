import type { ExtensionPoint, ProviderDescription } from '@polarkit/core';
import { create, element } from './elements.js';
import { registry } from './registry.js';

const FIRST_DECODERS = ['pr-ca-bpl', 'bpl-cascade', 'ca-scl'];

/** A page has no files, so providers that cannot do without one are not offered. */
function offered(point: ExtensionPoint): ProviderDescription[] {
  const needsFile = ({ options }: ProviderDescription): boolean =>
    options.some(({ name, required }) => required && name === 'path');
  return registry.describe(point).filter((provider) => !needsFile(provider));
}

/** Fills the forms' lists from the registry. */
export function offerProviders(): void {
  for (const point of ['code', 'construction', 'outer'] as const) {
    const options = offered(point).map(({ name, summary }) => new Option(summary, name));
    document.body.append(create('datalist', { id: `${point}-names` }, ...options));
  }
  for (const point of ['channel', 'modulation', 'group'] as const) {
    const options = offered(point).map(({ name, summary }) =>
      create('option', { value: name, title: summary }, name),
    );
    document.querySelector(`select[name=${point}]`)?.append(...options);
  }
  for (const { name, summary } of offered('decoder')) {
    const defaultChecked = FIRST_DECODERS.includes(name);
    const box = create('input', { type: 'checkbox', name: 'decoder', value: name, defaultChecked });
    element('decoders').append(create('label', { title: summary }, box, name));
  }
  for (const input of document.querySelectorAll('input')) {
    Object.assign(input, { spellcheck: false, autocapitalize: 'none' });
  }
}
