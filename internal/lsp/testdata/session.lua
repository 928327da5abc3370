-- Edits the open file as a user would, and prints what Neovim shows.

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

local function session()
  await('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local d = vim.diagnostic.get(0)[1]
  local line = lines(0)[d.lnum + 1]
  io.write(('diagnostic in line %d, under "%s" before "%s": %s\n'):format(
    d.lnum + 1, line:sub(d.col + 1, d.end_col), line:sub(d.end_col + 1), d.message:match('[^\n]*')))

  vim.api.nvim_win_set_cursor(0, { d.lnum + 1, d.col })
  vim.cmd('normal! x')
  vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end, 10)
  io.write('diagnostics after deleting it: ', #vim.diagnostic.get(0), '\n')

  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 30000 })
  else
    vim.lsp.buf.formatting_sync(nil, 30000)
  end
  io.write('formatted: ', table.concat(lines(0), '|'), '\n')

  vim.cmd('normal! G0f>')
  vim.lsp.buf.hover()
  await('hover', popup)
  io.write('hover: ', lines(popup())[1]:match(': (.*)'), '\n')
end

vim.schedule(function()
  local ok, fault = pcall(session)
  if not ok then
    io.stderr:write(tostring(fault), '\n')
  end
  vim.cmd(ok and 'qall!' or 'cquit!')
end)
