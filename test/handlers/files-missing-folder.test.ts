import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { folderOf } from '../support/files.js';
import { serve } from '../support/hosts.js';

describe('a static route that points at nothing', () => {
  async function warningsOf(options, afterStart = () => {}) {
    const warnings = [];
    const onWarning = ({ message }) => warnings.push(message);
    const app = await serve((r) => r.static('assets', options), { onWarning });
    afterStart();
    const requests = ['a', 'b', 'c'].map((name) => app.answer(`/assets/${name}.css`));
    expect(await Promise.all(requests)).to.eql([404, 404, 404]);
    return warnings;
  }

  it('warns once if dir is missing or is a file', async () => {
    const base = folderOf('notes.txt');
    for (const dir of [join(base, 'pubilc'), join(base, 'notes.txt')]) {
      const warnings = await warningsOf({ dir });
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(
        /^static at \S+missing-folder.test.ts:\d+ cannot find the folder/,
      );
      expect(warnings[0]).to.include(dir);
    }
  });

  it('warns once if the fallback is missing', async () => {
    const warnings = await warningsOf({ dir: folderOf('index.html'), fallback: 'index.htm' });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.include('cannot find its fallback index.htm in');
  });

  it('does not warn if a build makes both after start-up', async () => {
    const dir = join(folderOf(), 'dist');
    const build = () => {
      mkdirSync(dir);
      writeFileSync(join(dir, 'index.html'), '');
    };
    expect(await warningsOf({ dir, fallback: 'index.html' }, build)).to.eql([]);
  });
});
