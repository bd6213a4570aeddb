-- Drives Neovim, set up as docs/editors.md says, through diagnostics, definition, completion and
-- rename. From the repository's root, with `declan` on the PATH:
--
--     nvim --headless --clean -n -c 'luafile .ci/neovim.lua'

local PATIENCE_MS = 60000 -- Only a failing run waits this long.
local POLL_MS = 10

-- Keys are typed as a user types them, so the script is a coroutine that gives way to the editor.
local press = vim.api.nvim_input

local function check(what, wanted, observe)
  local script = coroutine.running()
  for _ = 1, PATIENCE_MS / POLL_MS do
    vim.defer_fn(function() coroutine.resume(script) end, POLL_MS)
    coroutine.yield()
    if vim.deep_equal(observe(), wanted) then
      return io.stdout:write(what, ": ok\n")
    end
  end
  error(("%s: wanted %s, found %s"):format(what, vim.inspect(wanted), vim.inspect(observe())))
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
  vim.o.showmode = false

  local folder = vim.fn.tempname() .. "/my café"
  vim.fn.mkdir(folder .. "/.git", "p")
  vim.fn.mkdir(folder .. "/app")
  vim.fn.writefile({ "# Sizes.", "width = 3;" }, folder .. "/sizes.pinafore")
  vim.fn.writefile({ 'import "sizes" in', '("😀", widht)' }, folder .. "/app/main.pinafore")

  vim.cmd("edit " .. vim.fn.fnameescape(folder .. "/app/main.pinafore"))
  local main = vim.api.nvim_get_current_buf()
  check("diagnostics", { "widht" }, function() return errors(main) end)

  press("2Gfwcwwidt")
  check("diagnostics after an edit", { "widt" }, function() return errors(main) end)

  press("<C-x><C-o>")
  check("completion", '("😀", width)', function() return lines(main)[2] end)
  press("<Esc>")
  check("diagnostics once mended", {}, function() return errors(main) end)

  press("gd")
  check("definition", { "sizes.pinafore", 2 }, function() return { vim.fn.expand("%:t"), vim.fn.line(".") } end)
  local sizes = vim.api.nvim_get_current_buf()

  press("grn")
  check("prompt for a name", "width", vim.fn.getcmdline)
  press("<C-u>breadth<CR>")
  check("rename", { "breadth = 3;", '("😀", breadth)' }, function() return { lines(sizes)[2], lines(main)[2] } end)

  press("<Esc>2G0cwdepth<Esc>")
  check("diagnostics after an edit elsewhere", { "breadth" }, function() return errors(main) end)
end

coroutine.wrap(function()
  local ok, failure = pcall(run)
  if not ok then
    io.stderr:write(failure, "\n")
  end
  vim.cmd(ok and "qall!" or "cquit!")
end)()
