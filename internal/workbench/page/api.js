// Talking to the server.

import { h, notify } from './dom.js';

/** @import { Answers, Download, Problem, Workspace } from './types.js' */

export class Refusal extends Error {
  /** @param {Problem[]} problems */
  constructor(problems) {
    super(problems.map(({ file, line, message }) => (file ? `${file}:${line}: ${message}` : message)).join('\n'));
    this.problems = problems;
  }
}

/**
 * @param {unknown} error
 * @returns {Problem[]}
 */
export function problemsOf(error) {
  return error instanceof Refusal ? error.problems : [{ message: String(error) }];
}

/**
 * Once the signal is aborted this throws, so an answer that comes too late is never used.
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {object} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Answers[Route]>}
 */
export async function ask(route, body, signal) {
  let response, answer;
  try {
    response = await fetch(`api/${route}`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body), signal });
    answer = await response.json();
  } catch {
    signal?.throwIfAborted();
    throw new Refusal([{ message: 'the server does not answer; start ottesar serve again, and your edits will still be here' }]);
  }
  signal?.throwIfAborted();
  if (!response.ok) throw new Refusal(answer.problems);
  return answer;
}

/**
 * @param {Workspace} work
 * @param {string[]} [inputs] The selected one, unless given.
 */
export function question({ files, ranking, epenthesis, inputs: all, selected }, inputs = [all[selected]]) {
  return { files, ranking, epenthesis, inputs };
}

/** Returns a function that gives a new signal, and aborts the one before. */
export function latestOnly() {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

/**
 * Saves the file that a route makes.
 * @param {'archive' | 'export'} route
 * @param {object} body
 */
export async function download(route, body) {
  try {
    const { name, content } = await ask(route, body);
    const address = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))], { type: 'application/octet-stream' }));
    h('a', { href: address, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  } catch (error) {
    notify(`Nothing was downloaded. ${error instanceof Error ? error.message : error}`);
  }
}

const largestUpload = 2 << 20;

/**
 * Has the server decode the files, so that any encoding works as it does on the command line.
 * @param {File[]} picked
 */
export async function upload(picked) {
  if (picked.reduce((sum, file) => sum + file.size, 0) > largestUpload) {
    throw new Refusal([{ message: 'The files are too large for the workbench; the command line takes them.' }]);
  }
  /** @type {Download[]} */
  const files = await Promise.all(picked.map(async (file) => ({
    name: file.name,
    content: btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join('')),
  })));
  return ask('open', { files });
}
