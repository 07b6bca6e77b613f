import { expect } from 'chai';
import { defer } from '../support/cleanup.js';
import { launchExample } from '../support/processes.js';
import { connect } from '../support/sockets.js';

describe('the small examples', () => {
  it('hello greets and echoes', async () => {
    const app = await launchExample('hello');
    defer(app.stop);
    await app.get('/hello/%3Cyou').expect('<h1>Hello, &lt;you</h1>');
    const peer = await connect(app.port, '/echo');
    peer.socket.send('hi');
    expect(await peer.received(1)).to.eql(['hi']);
  });

  it('express serves old and new routes side by side', async () => {
    const app = await launchExample('express');
    defer(app.stop);
    await app.post('/notes').send({ text: 'b' }).expect(201).expect('Location', '/notes/1');
    await app.get('/notes/1').expect({ text: 'b' }).expect('X-Frame-Options', 'SAMEORIGIN');
    await app.get('/').expect(/\/notes\/1"/);
    expect(await (await connect(app.port, '/whoami?name=you')).received(1)).to.eql(['you']);
  });
});
