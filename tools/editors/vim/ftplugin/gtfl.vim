" Settings for GTFL buffers.
if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal comments=s1:/*,mb:*,ex:*/,:// commentstring=//\ %s
setlocal formatoptions-=t formatoptions+=croql
setlocal iskeyword=a-z,A-Z,48-57,_,' suffixesadd=.gtfl
setlocal autoindent expandtab shiftwidth=2 softtabstop=2

" For % with the matchit plugin.
let b:match_words = '\<match\>:\<end\>,\<do\>:\<done\>'

let b:undo_ftplugin = 'setlocal comments< commentstring< formatoptions< iskeyword< suffixesadd<'
let b:undo_ftplugin .= ' autoindent< expandtab< shiftwidth< softtabstop< | unlet! b:match_words'
