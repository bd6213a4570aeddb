-- Drives Neovim, set up as docs/editors.md says, through diagnostics, definition, completion and
-- rename. From the repository's root, with `declan` on the PATH:
--
--     nvim --headless --clean -n -c 'luafile .ci/neovim.lua'

local PATIENCE_MS = 60000 -- Only a failing run waits this long.

local function check(what, wanted, observe)
  if not vim.wait(PATIENCE_MS, function() return vim.deep_equal(observe(), wanted) end, 10) then
    error(("%s: wanted %s, found %s"):format(what, vim.inspect(wanted), vim.inspect(observe())))
  end
  io.stdout:write(what, ": ok\n")
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "tx", false)
end

local function lines(buffer)
  return vim.api.nvim_buf_get_lines(buffer, 0, -1, true)
end

local function errors(buffer)
  local found = vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
  return vim.tbl_map(function(it) return lines(buffer)[it.lnum + 1]:sub(it.col + 1, it.end_col) end, found)
end

local function run()
  local page = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
  assert(loadstring(page:match("```lua\n(.-)```")))()

  local folder = vim.fn.tempname() .. "/my café"
  vim.fn.mkdir(folder .. "/.git", "p")
  vim.fn.mkdir(folder .. "/app")
  vim.fn.writefile({ "# Sizes.", "width = 3;" }, folder .. "/sizes.pinafore")
  vim.fn.writefile({ 'import "sizes" in', '("😀", widht)' }, folder .. "/app/main.pinafore")

  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/app/main.pinafore"))
  local main = vim.api.nvim_get_current_buf()
  check("diagnostics", { "widht" }, function() return errors(main) end)

  press("2Gfwcwwid<Esc>")
  check("diagnostics after an edit", { "wid" }, function() return errors(main) end)

  -- The menu needs a screen, so take the candidates that would fill it.
  local offered = {}
  vim.fn.complete = function(_, items) offered = items end
  local get_mode = vim.api.nvim_get_mode
  vim.api.nvim_get_mode = function() return { mode = "i" } end
  assert(vim.bo.omnifunc == "v:lua.vim.lsp.omnifunc")
  press("l")
  vim.lsp.omnifunc(1, "")
  check("completion", "width", function() return offered[1] and offered[1].word end)
  vim.api.nvim_get_mode = get_mode
  press("bcw" .. offered[1].word .. "<Esc>")
  check("diagnostics once mended", {}, function() return errors(main) end)

  press("gd")
  check("definition", { "sizes.pinafore", 2 }, function() return { vim.fn.expand("%:t"), vim.fn.line(".") } end)
  local sizes = vim.api.nvim_get_current_buf()

  vim.ui.input = function(_, answer) answer("breadth") end
  press("grn")
  check("rename", { "breadth = 3;", '("😀", breadth)' }, function() return { lines(sizes)[2], lines(main)[2] } end)

  press("2G0cwdepth<Esc>")
  check("diagnostics after an edit elsewhere", { "breadth" }, function() return errors(main) end)
end

local ok, failure = pcall(run)
if not ok then
  io.stderr:write(failure, "\n")
end
vim.cmd(ok and "qall!" or "cquit!")
