# Add to ~/.zshrc, after compinit:  eval "$(gridnash completion zsh)"
_gridnash() {
  local -a found
  found=(${(f)"$(gridnash completion zsh --line "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)"})
  compadd -a found
  # A study may be a file as well as an example.
  if ((CURRENT == 3 || $#found == 0)); then _files; fi
}
compdef _gridnash gridnash
