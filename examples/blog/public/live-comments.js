// routes.mjs is written by `orion helpers`: see ../README.md.
import {
  configure,
  livePostCommentsUrl,
  postCommentEventsPath,
  postCommentPath,
} from './routes.mjs';

const list = document.getElementById('comments');
const blank = document.getElementById('blank-comment').content;
const { postId, prefix, locale } = list.dataset;
let lastId = Number(list.dataset.lastId);

configure({ prefix, params: { locale } });

function show({ data }) {
  const { id, author, body } = JSON.parse(data);
  const item = blank.cloneNode(true);
  item.querySelector('strong').textContent = author;
  item.querySelector('p').textContent = body;
  item.querySelector('form').action = postCommentPath(postId, id);
  list.append(item);
  lastId = id;
}

function listen() {
  const socket = new WebSocket(livePostCommentsUrl(postId));
  socket.onopen = () => list.classList.add('live');
  socket.onmessage = show;
  socket.onclose = () => {
    list.classList.remove('live');
    stream();
  };
}

// The fallback for when a websocket cannot connect, or has been closed.
function stream() {
  const source = new EventSource(postCommentEventsPath(postId, { after: lastId }));
  source.onopen = () => list.classList.add('live');
  source.onmessage = show;
  source.onerror = () => {
    list.classList.remove('live');
    // EventSource reconnects by itself, except after an error response such as a proxy's 502.
    if (source.readyState === EventSource.CLOSED) setTimeout(stream, 3000);
  };
}

listen();
