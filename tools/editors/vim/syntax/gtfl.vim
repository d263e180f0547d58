" Highlighting for GTFL. Of two items that start at one place, the later wins.
if exists('b:current_syntax')
  finish
endif
scriptencoding utf-8

syntax case match
syntax iskeyword a-z,A-Z,48-57,_,'

syntax keyword gtflKeyword let rec and in fun type data extern ref make_array
syntax keyword gtflConditional if then else match with end
syntax keyword gtflRepeat for to downto do done while
syntax keyword gtflInclude import export as
syntax keyword gtflBoolean true false True False
syntax match gtflException /\%(\%(|\|\<with\)\s*\)\@20<=\<catch\>/
syntax match gtflKeyword /\%(\<extern\s\+\)\@20<=library\ze\s*"/

syntax match gtflType /\<\u[A-Za-z0-9_']*\|?/
syntax match gtflFunction /\%(\<\%(let\|rec\)\s\+\)\@20<=[a-z_][A-Za-z0-9_']*\>\ze\s*[a-z_(\[]/
syntax match gtflNumber /\<\%(0x\x[0-9A-Fa-f_]*\|\d[0-9_]*\%(\.\d[0-9_]*\)\=\%([eE][-+]\=\d\+\)\=\)/
syntax match gtflOperator /[-+*\/]\.\|::\|:=\|&&\|[-+*\/%=<>|!→]/
syntax match gtflDelimiter /\[|\||\]/
syntax match gtflLambda /[λ\\]/ nextgroup=gtflParameter skipwhite
syntax match gtflParameter /[a-z_][A-Za-z0-9_']*\./ contained

" A keyword can be a label. These start before the word, so they win over it.
syntax match gtflLabel /\.[a-z_][A-Za-z0-9_']*/
syntax match gtflLabel /[\[,]\s*\%(\%(true\|false\)\>\)\@![a-z_][A-Za-z0-9_']*\ze\s*\%(=[=>]\@!\|:[:=]\@!\)/

syntax match gtflBadEscape /\\./ contained
syntax match gtflEscape /\\\%([nrt0"'\\]\|x\x\x\)/ contained
syntax match gtflByte /\k\@1<!'\%([^'\\]\|\\\%([nrt0"'\\]\|x\x\x\)\)'/
syntax region gtflString start=/"/ end=/"/ excludenl end=/$/ contains=gtflEscape,gtflBadEscape,@Spell
syntax region gtflString start=/\$"/ end=/"/ excludenl end=/$/
  \ contains=gtflEscape,gtflBadEscape,gtflHole,gtflBrace,@Spell
syntax region gtflHole matchgroup=gtflHoleBrace start=/{/ end=/}/ excludenl end=/$/ contained contains=TOP
syntax match gtflBrace /{{\|}}/ contained

syntax keyword gtflTodo TODO FIXME XXX contained
syntax match gtflComment /\/\/.*\|\%^#!.*/ contains=gtflTodo,@Spell
syntax region gtflBlockComment start=/\/\*/ end=/\*\// contains=gtflBlockComment,gtflTodo,@Spell

" Comments nest, so only the start of the file is a safe place to begin.
syntax sync fromstart

highlight default link gtflKeyword Keyword
highlight default link gtflLambda Keyword
highlight default link gtflConditional Conditional
highlight default link gtflRepeat Repeat
highlight default link gtflInclude Include
highlight default link gtflException Exception
highlight default link gtflBoolean Boolean
highlight default link gtflType Type
highlight default link gtflFunction Function
highlight default link gtflNumber Number
highlight default link gtflOperator Operator
highlight default link gtflByte Character
highlight default link gtflString String
highlight default link gtflEscape SpecialChar
highlight default link gtflBrace SpecialChar
highlight default link gtflBadEscape Error
highlight default link gtflHoleBrace Special
highlight default link gtflComment Comment
highlight default link gtflBlockComment Comment
highlight default link gtflTodo Todo

let b:current_syntax = 'gtfl'
