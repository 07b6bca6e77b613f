// api.mjs is written by `orion client`, and TypeScript checks this file against it. See ../README.md.
import { createClient } from './api.mjs';

/** @typedef {import('./api.mjs').DataOf<typeof api.items.show>['item']} Item */

const RETRY_AFTER = 1000;

const api = createClient();

const form = /** @type {HTMLFormElement} */ (find('form'));
const field = /** @type {HTMLInputElement} */ (find('#content'));
const list = find('ul');

form.onsubmit = (event) => {
  event.preventDefault();
  attempt(add);
};

void follow();

async function add() {
  const { error } = await api.items.create({ json: { content: field.value } });
  if (error && error.name !== 'ValidationError') throw error;
  const issue = error?.issues.find(({ path }) => path[0] === 'content');
  find('#content-problem').textContent = issue?.message ?? '';
  field.ariaInvalid = String(issue !== undefined);
  // The new item arrives through the feed, as it does in every other tab.
  if (!error) form.reset();
  field.focus();
}

/** Keeps the list up to date. The feed ends if it may have missed a change, so this starts again. */
async function follow() {
  let feed;
  try {
    // Connect before loading the list, so that no change is lost in between.
    feed = await api.items.feed.orThrow({ reconnect: false });
    const { items } = await api.items.index.orThrow();
    list.replaceChildren(...items.map(rowFor));
    showStatus(true);
    for await (const { data } of feed) {
      if (data.event === 'deleted') rowOf(data.item.id)?.remove();
      else if ('content' in data.item) show(data.item);
      showStatus(true);
    }
  } catch (error) {
    console.warn(error);
  }
  feed?.close();
  showStatus(false);
  setTimeout(follow, RETRY_AFTER);
}

/** @param {Item} item */
function show(item) {
  const row = rowOf(item.id);
  if (row) fill(row, item);
  else list.append(rowFor(item));
}

/** @param {Item} item */
function rowFor(item) {
  const template = /** @type {HTMLTemplateElement} */ (find('template'));
  const row = find('li', document.importNode(template.content, true));
  const path = { id: item.id };
  const checkbox = checkboxIn(row);
  checkbox.onchange = () =>
    attempt(async () => {
      const completed = checkbox.checked;
      try {
        await api.items.update.orThrow({ path, json: { completed } });
      } catch (error) {
        checkbox.checked = !completed;
        throw error;
      }
    });
  find('button', row).onclick = () => attempt(() => api.items.delete.orThrow({ path }));
  fill(row, item);
  return row;
}

/**
 * @param {HTMLElement} row
 * @param {Item} item
 */
function fill(row, { id, content, completed }) {
  row.id = `item-${id}`;
  find('span', row).textContent = content;
  checkboxIn(row).checked = completed;
}

/** @param {boolean} isLive */
function showStatus(isLive) {
  find('#connection').textContent = isLive ? 'Live' : 'Reconnecting';
  find('#connection').classList.toggle('live', isLive);
  const [done, all] = [list.querySelectorAll(':checked').length, list.children.length];
  find('#summary').textContent = all === 0 ? 'Nothing to do.' : `${done} of ${all} done`;
}

/**
 * Runs a user's action, and shows its error if it fails.
 * @param {() => Promise<unknown>} action
 */
function attempt(action) {
  find('#failure').textContent = '';
  action().catch((error) => (find('#failure').textContent = `That did not work: ${error.message}`));
}

/** @param {number} id */
function rowOf(id) {
  return document.getElementById(`item-${id}`);
}

/** @param {HTMLElement} row */
function checkboxIn(row) {
  return /** @type {HTMLInputElement} */ (find('input', row));
}

/**
 * @param {string} selector
 * @param {ParentNode} parent
 */
function find(selector, parent = document) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}
