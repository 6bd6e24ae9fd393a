// Keeping workspaces in the browser, and reconciling them with their originals.

import { notify } from './dom.js';

/** @import { Original, Workspace } from './types.js' */

const prefix = 'ottesar/';

/**
 * Holds what the browser has refused to store, for as long as the page lives.
 * @type {Map<string, string>}
 */
const unsaved = new Map();

/**
 * @param {string} key
 * @returns {string | null}
 */
export function recall(key) {
  try {
    return unsaved.get(key) ?? localStorage.getItem(prefix + key);
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {string} value
 */
export function remember(key, value) {
  try {
    localStorage.setItem(prefix + key, value);
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
    notify('The browser will not store your changes, so a reload would lose them. Download the analysis to keep it.');
  }
}

/** @param {Workspace} work */
export function save(work) {
  remember(`work/${work.id}`, JSON.stringify(work));
}

/**
 * @param {string} id
 * @returns {Workspace | undefined}
 */
export function saved(id) {
  try {
    const work = JSON.parse(recall(`work/${id}`) ?? '');
    return work.files.length > 0 && Array.isArray(work.inputs) ? work : undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} id */
export function forget(id) {
  unsaved.delete(`work/${id}`);
  if (saved(id)) localStorage.removeItem(`${prefix}work/${id}`);
}

export function allSaved() {
  const keys = new Set(unsaved.keys());
  try {
    for (const key of Object.keys(localStorage)) keys.add(key.slice(prefix.length));
  } catch {
    // Storage is switched off, which remember reports.
  }
  return [...keys].flatMap((key) => (key.startsWith('work/') && saved(key.slice('work/'.length))) || []);
}

/**
 * Calls back when another tab saves a workspace.
 * @param {(id: string) => void} changed
 */
export function watchOtherTabs(changed) {
  addEventListener('storage', ({ key }) => {
    if (key?.startsWith(`${prefix}work/`)) changed(key.slice(`${prefix}work/`.length));
  });
}

/**
 * @param {Original} original
 * @returns {Workspace}
 */
export function fresh({ id, title, version, files, inputs }) {
  return { id, title, version, files, edited: false, ranking: '', declared: null, inputs, listed: inputs, selected: 0, epenthesis: null };
}

/**
 * Saves a workspace as one that belongs to no original, under a title that no other has.
 * @param {Workspace} work
 * @param {string} wanted
 */
export function keepAsOwn(work, wanted) {
  const taken = allSaved().filter(({ id }) => id.startsWith('own:')).map(({ title }) => title);
  let title = wanted;
  for (let n = 2; taken.includes(title); n++) title = `${wanted} ${n}`;
  const own = { ...work, id: `own:${crypto.randomUUID()}`, title, edited: true };
  save(own);
  return own;
}

/**
 * Returns the workspace for an original. Newer files always come through, and edits to the older ones are set aside.
 * @param {Original} original
 * @returns {Workspace}
 */
export function workspaceFor(original) {
  const old = saved(original.id);
  if (!old) return fresh(original);
  const { version, files, inputs: listed } = original;
  if (old.version === version && String(old.listed) === String(listed)) return old;
  const typed = old.inputs.filter((input) => !old.listed.includes(input) && !listed.includes(input));
  const inputs = String(old.listed) === String(listed) ? old.inputs : [...listed, ...typed];
  const work = { ...old, inputs, listed, selected: Math.max(0, inputs.indexOf(old.inputs[old.selected])) };
  if (old.version !== version) {
    if (old.edited && JSON.stringify(old.files) !== JSON.stringify(files)) {
      const { title } = keepAsOwn(old, `${old.title} (my edits)`);
      notify(`The files of ${old.title} have changed since you edited them here. You see the new files; your edits are in the list of analyses, as “${title}”.`);
    }
    Object.assign(work, { version, files, edited: false });
  }
  save(work);
  return work;
}
