// The factorial typology of the inputs.

import { ask, question } from './api.js';
import { button, h } from './dom.js';
import { rankedNames } from './ranking.js';
import { counted, scroller, typesetForms, typesetProse } from './typeset.js';

/** @import { Language, View } from './types.js' */

/** More rows than this wait to be asked for, since the view is drawn again at each reranking. */
const firstRows = 100;

/** @type {View} */
export const typologyView = {
  id: 'typology',
  title: 'Typology',
  needsInput: true,
  async draw(bench, signal, show) {
    const { inputs, outputs, languages } = await ask('typology', question(bench.work, bench.work.inputs), signal);
    const names = rankedNames();
    /** @param {Language} language */
    const conditions = (language) => (language.conditions.length > 0 ? language.conditions.map((text) => h('span', {}, typesetProse(text, names))) : 'any ranking');
    const current = languages.filter((language) => language.current);
    /** @param {number} most */
    const draw = (most) => {
      const rows = languages.map((language, i) => {
        if (i >= most && !language.current) return null;
        const row = h('tr', { class: language.current && 'chosen', 'aria-current': String(language.current) },
          h('th', { scope: 'row' }, h('button', { class: 'plain', 'data-key': `language ${i}`, 'aria-label': `Rank for language ${i + 1}` },
            h('span', { class: 'sign' }, language.current && '☞\ufe0e'), `${i + 1}.`)),
          language.winners.map((winner, input) => h('td', {}, typesetForms(outputs[input]?.[winner]?.forms ?? [], outputs[input]?.[winner]?.unlisted))),
          h('td', { class: 'conditions' }, conditions(language)));
        row.addEventListener('click', () => bench.change({ ranking: language.ranking }));
        return row;
      });
      show(
        h('h2', {}, `${counted(languages.length, 'language')} from ${counted(names.length, 'constraint')}`),
        scroller('Typology', h('table', { class: 'ruled typology' },
          h('thead', {}, h('tr', {}, h('th', { scope: 'col' }, h('span', { class: 'unseen' }, 'Language')),
            inputs.map((input) => h('th', { scope: 'col', class: 'form' }, `/${input}/`)), h('th', { scope: 'col' }, 'Ranking conditions'))),
          h('tbody', {}, rows))),
        h('p', { class: 'present' }, `The present ranking gives ${current.length > 1 ? 'languages' : 'language'} ${current.map((l) => languages.indexOf(l) + 1).join(', ')}`,
          current.length === 1 ? [', which comes from ', h('span', { class: 'conditions' }, conditions(current[0])), '.'] : ', by the order within its strata.'),
        h('p', { class: 'hint' }, 'Every ranking gives one of these patterns for your inputs. Click one to rank for it. ',
          rows.includes(null) && button({ class: 'link' }, () => draw(Infinity), `Show all ${languages.length}`)));
      rows.find((row) => row?.matches('.chosen'))?.firstElementChild?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    };
    draw(firstRows);
  },
};
