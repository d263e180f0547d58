-- Edits a small program as a user would, and prints what Neovim ends up with.
local PATIENCE_MS = 120000

local function say(topic, text)
  io.stdout:write(topic .. ': ' .. text:gsub('%s+', ' ') .. '\n')
end

local function await(what, is_there)
  assert(vim.wait(PATIENCE_MS, is_there, 5), 'no ' .. what)
end

local function line(buffer, number)
  return vim.api.nvim_buf_get_lines(buffer, number - 1, number, true)[1]
end

local function set_line(buffer, number, text)
  vim.api.nvim_buf_set_lines(buffer, number - 1, number, false, { text })
end

local function open(client, name)
  vim.cmd('edit ' .. name)
  vim.lsp.buf_attach_client(0, client.id)
  return vim.api.nvim_get_current_buf()
end

-- Puts the cursor after the text, and asks there.
local function ask(client, method, number, text, more)
  vim.api.nvim_win_set_cursor(0, { number, select(2, line(0, number):find(text, 1, true)) })
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(), more or {})
  params.range = { start = params.position, ['end'] = params.position }
  local response = assert(client.request_sync('textDocument/' .. method, params, PATIENCE_MS, 0))
  return assert(response.result, vim.inspect(response.err))
end

local function say_diagnostic(topic, buffer)
  await('diagnostic', function() return #vim.diagnostic.get(buffer) == 1 end)
  local found = vim.diagnostic.get(buffer)[1]
  say(topic, line(buffer, found.lnum + 1):sub(found.col + 1, found.end_col) .. ': ' .. found.message:match('[^\n]*'))
end

local function await_no_diagnostics(buffer)
  await('end of the errors', function() return #vim.diagnostic.get(buffer) == 0 end)
end

local function edit_a_program()
  vim.o.hidden, vim.o.virtualedit = true, 'onemore'
  vim.fn.writefile({ 'export type Point = [x: Int, y: Int]', '// Multiplies x.',
                     'export let scale (p: Point) (k: Int) : Int = p.x * k', 'export let origin = [x = 0, y = 0]' },
                   'lib.gtfl')
  vim.fn.writefile({ 'import "lib.gtfl" as lib\r', '/* 😀 */ let total = lib.scale lib.origin 2\r',
                     'println ("😀é" ++ show totl)\r' }, 'main.gtfl')
  local status
  local client = vim.lsp.get_client_by_id(vim.lsp.start_client({
    cmd = { 'gtfl', 'lsp' },
    root_dir = vim.fn.getcwd(),
    flags = { debounce_text_changes = 0 },
    on_exit = function(code) status = code end,
  }))
  await('initialization', function() return client.initialized end)
  local main = open(client, 'main.gtfl')

  say_diagnostic('diagnostic', main)
  local actions = ask(client, 'codeAction', 3, 'to', { context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(actions[1].edit, client.offset_encoding)
  await_no_diagnostics(main)
  say('after the quick fix', line(main, 3))

  set_line(main, 4, 'let half = ("😀", lib.scale lib.origin.')
  local items = ask(client, 'completion', 4, 'origin.').items
  say('completion', table.concat(vim.tbl_map(function(item) return item.label end, items), ' '))
  vim.api.nvim_buf_set_text(main, 3, #line(main, 4) - 1, 3, #line(main, 4), { ' ' })
  local help = ask(client, 'signatureHelp', 4, 'origin ')
  say('signature', help.signatures[1].label .. ', at ' .. help.activeParameter)
  say('hover', ask(client, 'hover', 4, 'lib.sc').contents.value)
  await('syntax error', function() return #vim.diagnostic.get(main) == 1 end)
  vim.cmd('4delete')
  await_no_diagnostics(main)

  local target = ask(client, 'definition', 2, 'lib.sc')
  say('definition', vim.fn.fnamemodify(vim.uri_to_fname(target.uri), ':.') .. ':' .. target.range.start.line + 1)
  local lib = open(client, 'lib.gtfl')
  local original = line(lib, 3)
  set_line(lib, 3, 'export let scale (p: Point) (k: Bool) = p.x')
  say_diagnostic('diagnostic from the unsaved import', main)
  set_line(lib, 3, original)
  await_no_diagnostics(main)

  vim.lsp.util.apply_workspace_edit(ask(client, 'rename', 3, 'sc', { newName = 'grow' }), client.offset_encoding)
  say('renamed', line(main, 2))
  say('renamed', line(lib, 3))

  set_line(lib, 4, 'export let origin=[x=0,y=0]')
  vim.lsp.buf.formatting_sync({}, PATIENCE_MS)
  say('formatted', line(lib, 4) .. ', of ' .. vim.api.nvim_buf_line_count(lib) .. ' lines')

  client.stop()
  await('exit', function() return status end)
  say('exit status', tostring(status))
end

local has_passed, problem = xpcall(edit_a_program, debug.traceback)
io.stderr:write(has_passed and '' or problem .. '\n')
vim.cmd(has_passed and 'qall!' or 'cquit!')
