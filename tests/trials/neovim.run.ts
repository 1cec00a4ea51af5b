import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { PROJECT, writeFolder } from '../support/index.ts';
import { editorProgram, installP3d, ownEnvironment } from './programs.ts';

const SHOW = `<presentation>
  <slide>
    <layer>
      <bullet scael="2">Seals swim</bullet>
    </layer>
  </slide>
</presentation>`;

/** This types as a user does, through Neovim's input queue, and prints what it saw as JSON. */
const USER = `
local seen = { version = tostring(vim.version()) }
local function finish()
  io.stdout:write(vim.json.encode(seen))
  vim.cmd('qall!')
end
vim.api.nvim_create_autocmd('DiagnosticChanged', { once = true, callback = vim.schedule_wrap(function()
  seen.filetype = vim.bo.filetype
  seen.syntax = vim.fn.synIDattr(vim.fn.synID(2, 5, 1), 'name')
  seen.diagnostics = vim.diagnostic.get(0)
  vim.api.nvim_input('4Go<lt>image path_loop_mode="<C-x><C-o>')
end) })
vim.api.nvim_create_autocmd('CompleteChanged', { once = true, callback = function()
  seen.completions = vim.tbl_map(function(item) return item.word end, vim.fn.complete_info().items)
  vim.schedule(finish)
end })
vim.defer_fn(finish, 60000)
`;

test("the set-up in the docs gives Neovim a show's colours, diagnostics and completion", async () => {
  const [, setUp] = /```lua\n(.*?)```/s.exec(readFileSync(`${PROJECT}docs/editors.md`, 'utf8'));
  const cwd = writeFolder({ 'init.lua': setUp, 'user.lua': USER, 'show.p3d': SHOW });
  const { stdout } = await promisify(execFile)(
    editorProgram('nvim', 'NVIM_PROGRAM'),
    ['--headless', '-n', '-u', 'init.lua', '-S', 'user.lua', 'show.p3d'],
    { cwd, env: ownEnvironment(installP3d(writeFolder())) },
  );
  const { version, ...seen } = JSON.parse(stdout);
  console.log(`Neovim ${version}`);
  expect({ ...seen, completions: seen.completions?.toSorted() }).toMatchObject({
    filetype: 'xml.p3d',
    syntax: 'xmlTagName',
    diagnostics: [{ code: 'unknown-attribute', source: 'p3d', lnum: 3, col: 14 }],
    completions: ['LOOP', 'NO_LOOPING', 'SWING'],
  });
});
