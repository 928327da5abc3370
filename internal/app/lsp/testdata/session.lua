-- Returns a function that plays a session: it edits the open file as a user would.

local function await(what, condition)
  assert(vim.wait(30000, condition, 10), 'no ' .. what)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

local function popup()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= '' then
      return vim.api.nvim_win_get_buf(window)
    end
  end
end

local function format()
  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 30000 })
  else
    vim.lsp.buf.formatting_sync(nil, 30000)
  end
end

local function attached()
  local _, client = next((vim.lsp.get_clients or vim.lsp.buf_get_clients)())
  return client and client.initialized and vim.lsp.buf_is_attached(0, client.id)
end

local sessions = {}

function sessions.format()
  format()
  vim.cmd('write')
end

function sessions.type()
  vim.cmd('normal! i++p')
  sessions.format()
end

function sessions.append()
  vim.cmd('normal! Go++p  ')
  sessions.format()
end

-- Applies the quick fix that is offered where the first diagnostic is shown.
function sessions.fix()
  await('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local d = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { d.lnum + 1, d.col })
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  await('fix', function() return vim.bo.modified end)
  vim.cmd('write')
end

-- Prints what Neovim shows.
function sessions.tour()
  await('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local d = vim.diagnostic.get(0)[1]
  local line = lines(0)[d.lnum + 1]
  io.write(('diagnostic in line %d, under "%s" before "%s": %s\n'):format(
    d.lnum + 1, line:sub(d.col + 1, d.end_col), line:sub(d.end_col + 1), d.message:match('[^\n]*')))

  vim.api.nvim_win_set_cursor(0, { d.lnum + 1, d.col })
  vim.cmd('normal! x')
  vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end, 10)
  io.write('diagnostics after deleting it: ', #vim.diagnostic.get(0), '\n')

  format()
  io.write('formatted: ', table.concat(lines(0), '|'), '\n')

  vim.cmd('normal! G0f>')
  vim.lsp.buf.hover()
  await('hover', popup)
  io.write('hover: ', lines(popup())[1]:match(': (.*)'), '\n')
end

return function(name)
  vim.schedule(function()
    local ok, fault = pcall(function()
      await('server', attached)
      sessions[name]()
    end)
    if not ok then
      io.stderr:write(tostring(fault), '\n')
    end
    vim.cmd(ok and 'qall!' or 'cquit!')
  end)
end
