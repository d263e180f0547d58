" Writes a kind for each character of the buffer, as JSON, to the file $KINDS.
let s:kinds = {'Comment': 'comment', 'SpecialChar': 'escape', 'Number': 'number', 'Boolean': 'constant'}
call extend(s:kinds, {'String': 'string', 'Character': 'string', 'Error': 'invalid', 'Operator': 'operator'})
call extend(s:kinds, {'Function': 'function', 'Type': 'type', 'Keyword': 'keyword', 'Conditional': 'keyword'})
call extend(s:kinds, {'Repeat': 'keyword', 'Include': 'keyword', 'Exception': 'keyword'})
for s:group in keys(s:kinds)
  execute 'highlight' s:group 'ctermfg=1'
endfor

function s:Kind(line, index)
  let id = synID(a:line, byteidx(getline(a:line), a:index) + 1, 1)
  return get(s:kinds, synIDattr(synIDtrans(id), 'name'), 'plain')
endfunction

if !empty(v:errmsg)
  cquit
endif
let s:lines = map(range(1, line('$')), {_, line -> map(range(strchars(getline(line))), {i -> s:Kind(line, i)})})
call writefile([json_encode(s:lines)], $KINDS)
quitall!
