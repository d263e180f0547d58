# Bash completion for gtflc and gtfl. The options are taken from --help, so they cannot go out of date.

_gtfl_options() {
    "$@" --help 2> /dev/null | sed 's/-f\[no-\]\([a-z-]*\)/-f\1 -fno-\1/' | grep -E '^  -' |
        sed -E 's/^  //; s/  .*//' | grep -oE -- '(^| )--?[A-Za-z][A-Za-z0-9-]*=?'
}

_gtfl_complete() {
    local word=${COMP_WORDS[COMP_CWORD]} tool=${COMP_WORDS[0]} choices=""
    local asked=("$tool")
    if [[ ${tool##*/} == gtfl ]]; then
        case $COMP_CWORD:${COMP_WORDS[1]} in
        1:*) choices="run check repl test annotate fmt doc lsp bindgen trace evidence laws" ;;
        2:evidence)
            choices="initial compose precision meet subtype join subtype-meet wf idom icod iproj size height gamma alpha"
            asked+=(evidence) ;;
        *:run) asked=("${tool}c") ;;
        *:check | *:repl | *:test | *:annotate | *:fmt | *:doc | *:lsp | *:bindgen | *:trace | *:evidence | *:laws)
            asked+=("${COMP_WORDS[1]}") ;;
        *) return ;; # a program's own arguments
        esac
    fi
    [[ $word != -* ]] || choices=$(_gtfl_options "${asked[@]}")
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2> /dev/null
    return 0
}

complete -o default -F _gtfl_complete gtflc gtfl
