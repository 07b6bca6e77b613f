import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { file } from 'koa-orion';
import { folderOf, settled } from '../support/files.js';
import { serve } from '../support/hosts.js';

const [FIRST, SECOND] = ['..2026_01_31_08_00_00.123456', '..2026_02_01_09_30_00.7'];

/** Lays out `public/config` as the kubelet does. */
function volume() {
  const names = ['config.json', 'sub/a.txt', '.env', '.git/config'];
  const base = folderOf(
    Object.fromEntries(names.map((name) => [`public/config/${FIRST}/${name}`, name])),
    'public/config/..private/key',
    `${FIRST}/outside`,
  );
  const dir = join(base, 'public/config');
  for (const [name, target] of Object.entries({
    '..data': FIRST,
    'config.json': '..data/config.json',
    sub: '..data/sub',
    '.env': '..data/.env',
    env: '..data/.env',
    git: '..data/.git',
    key: '..private/key',
    outside: `../../${FIRST}/outside`,
  })) {
    symlinkSync(target, join(dir, name));
  }
  return dir;
}

describe('a Kubernetes ConfigMap volume', () => {
  const PREFIXES = ['/static', '/parent/config', '/file'];
  const serveVolume = (dir) =>
    serve((r) => {
      r.static('static', { dir }).static('parent', { dir: join(dir, '..') });
      r.get('file/*name', (ctx) => file(ctx.params.name, { root: dir }));
    });

  it('is served, also after an update', async () => {
    const dir = volume();
    const app = await serveVolume(dir);
    await settled();
    for (const at of PREFIXES) {
      expect(await app.answer(`${at}/config.json`)).to.equal('config.json');
      expect(await app.answer(`${at}/sub/a.txt`)).to.equal('sub/a.txt');
    }
    expect(app.routes.recognize('GET', '/static/config.json').status).to.equal(200);

    mkdirSync(join(dir, SECOND));
    writeFileSync(join(dir, SECOND, 'config.json'), 'updated');
    symlinkSync(SECOND, join(dir, '..data_tmp'));
    renameSync(join(dir, '..data_tmp'), join(dir, '..data'));
    rmSync(join(dir, FIRST), { recursive: true });
    for (const at of PREFIXES) expect(await app.answer(`${at}/config.json`)).to.equal('updated');
  });

  it('keeps dotfiles, its own folders and what is outside hidden', async () => {
    const app = await serveVolume(volume());
    const hidden = [
      '.env',
      'env',
      'git/config',
      'key',
      'outside',
      '..data/config.json',
      `${FIRST}/config.json`,
    ];
    for (const path of PREFIXES.flatMap((at) => hidden.map((name) => `${at}/${name}`))) {
      expect(await app.answer(path), path).to.equal(404);
    }
  });
});
