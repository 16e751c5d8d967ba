/** The entry point of the page: the gallery, the tabs and the address bar around the playground. */
import { byId, fill, h } from './dom.js';
import { type Example, GALLERY, type Tab } from './gallery.js';
import { Playground } from './playground.js';
import { decodeState, encodeState, type State } from './state.js';

const gallery = byId<HTMLSelectElement>('gallery');
const share = byId('share');
const tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];

const linkTo = async (state: State): Promise<string> => new URL(`#${await encodeState(state)}`, location.href).href;

function showTab(name: string): void {
  for (const tab of tabs) {
    const panel = tab.getAttribute('aria-controls') ?? '';
    tab.ariaSelected = String(panel === name);
    byId(panel).hidden = panel !== name;
  }
}

const playground = new Playground(async (state) => {
  fill(share, 'Copy link');
  history.replaceState(null, '', await linkTo(state));
});

function open({ title, about, tab, state }: Example): void {
  gallery.value = title;
  fill(byId('about'), about);
  playground.state = state;
  showTab(tab);
}

async function openLink(): Promise<void> {
  const fragment = location.hash.slice(1);
  try {
    const state = fragment ? await decodeState(fragment) : GALLERY[0].state;
    const example = GALLERY.find((known) => known.state.program === state.program);
    const tab: Tab = state.pattern ? 'matches' : 'output';
    open({ title: '', about: '', tab, ...example, state });
  } catch (error) {
    open({ ...GALLERY[0], about: `${(error as Error).message} Here is an example instead.` });
  }
}

gallery.append(...GALLERY.map(({ title }) => h('option', '', title)));
gallery.addEventListener('change', () => open(GALLERY.find(({ title }) => title === gallery.value) ?? GALLERY[0]));
for (const tab of tabs) tab.addEventListener('click', () => showTab(tab.getAttribute('aria-controls') ?? ''));
byId('pattern').addEventListener('input', () => showTab('matches'));
share.addEventListener('click', async () => {
  try {
    await navigator.clipboard.writeText(await linkTo(playground.state));
    fill(share, 'Copied');
  } catch {
    fill(share, 'Copy the address bar');
  }
});
addEventListener('hashchange', openLink);
openLink();
