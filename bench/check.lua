-- For wrk: asks for the paths in a file in turn, and counts the answers that are not the right page.
-- Each line is a path, a tab, and the <title> of its page. Without a title, every answer must be the
-- bytes in the second file. Without any files, it asks for one URL and leaves the answers to wrk.
local requests, titles, awaited, at = {}, {}, {}, 0
local exact, threads = nil, {}
wrong = 0

function setup(thread) table.insert(threads, thread) end

function init(args)
  if not args[1] then
    request, response = nil, nil
    return
  end
  for line in io.lines(args[1]) do
    local path, title = line:match("^(.-)\t(.*)$")
    table.insert(requests, wrk.format("GET", path))
    table.insert(titles, title)
  end
  if titles[1] == "" then exact = io.open(args[2], "rb"):read("*a") end
end

function request()
  at = at % #requests + 1
  awaited[titles[at]] = (awaited[titles[at]] or 0) + 1
  return requests[at]
end

function response(status, _, body)
  local title = exact and "" or body:match("<title>(.-)</title>") or ""
  if status ~= 200 or (exact and body ~= exact) or (awaited[title] or 0) < 1 then
    wrong = wrong + 1
  else
    awaited[title] = awaited[title] - 1
  end
end

function done(summary)
  local errors = summary.errors
  local failed = threads[1]:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout + errors.status
  local format = 'RESULT {"requests":%d,"bytes":%.0f,"microseconds":%d,"failed":%d}'
  print(string.format(format, summary.requests, summary.bytes, summary.duration, failed))
end
