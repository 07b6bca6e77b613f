const list = document.getElementById('comments');
const blank = document.getElementById('blank-comment').content;

function listen() {
  const socket = new WebSocket(list.dataset.feed);
  socket.onopen = () => list.classList.add('live');
  socket.onclose = () => {
    list.classList.remove('live');
    setTimeout(listen, 3000);
  };
  socket.onmessage = ({ data }) => {
    const { author, body, path } = JSON.parse(data);
    const item = blank.cloneNode(true);
    item.querySelector('strong').textContent = author;
    item.querySelector('p').textContent = body;
    item.querySelector('form').action = path;
    list.append(item);
  };
}

listen();
