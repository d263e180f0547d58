" A script without the extension is known by its #! line.
autocmd BufNewFile,BufRead *.gtfl setlocal filetype=gtfl
autocmd BufRead * if getline(1) =~# '^#!.*\<gtfl\%(\s\|$\)' | setlocal filetype=gtfl | endif
