# Completion for jscc and its apps. It asks the program itself, through --help.
_jscc() {
    local word=$2 previous=$3 help choices
    local -a command=("$1")
    help=$("${command[@]}" --help 2>/dev/null)
    while [[ ${help%%$'\n'*} == *' COMMAND '* ]] && ((${#command[@]} < COMP_CWORD)); do
        command+=("${COMP_WORDS[${#command[@]}]}")
        help=$("${command[@]}" --help 2>/dev/null)
    done
    if [[ ${help%%$'\n'*} == *' COMMAND '* ]]; then
        choices=$(sed -n 's/^  \([a-z][a-z]*\) .*/\1/p' <<<"$help")
    elif [[ $word == -* ]]; then
        choices=$(grep -E '^ +-' <<<"$help" | grep -oE -- '--[a-z][a-z-]*' | sort -u)
    elif [[ $previous == --code || ($previous != -* && ${help%%$'\n'*} =~ CODE|PROTOGRAPH) ]]; then
        choices=$(jscc list | awk 'NR > 1 { print $1 }')
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" && compgen -f -- "$word")
        compopt -o nospace 2>/dev/null # a length may follow
        return 0
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _jscc jscc jscc-demo jscc-monitor jscc-plot jscc-reproduce jscc-rx jscc-tx
