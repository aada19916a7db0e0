# Add to ~/.bashrc:  eval "$(gridnash completion bash)"
_gridnash() {
  local word
  COMPREPLY=()
  while IFS= read -r word; do
    COMPREPLY+=("$(printf '%q' "$word")")
  done < <(gridnash completion bash --line "${COMP_LINE:0:COMP_POINT}" 2>/dev/null)
  # A study may be a file as well as an example. Without any suggestion, `-o default` offers the files.
  if ((COMP_CWORD == 2 && ${#COMPREPLY[@]} > 0)); then
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "${COMP_WORDS[COMP_CWORD]}")
  fi
}
complete -o default -F _gridnash gridnash
