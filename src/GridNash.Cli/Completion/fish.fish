# Save it:  gridnash completion fish > ~/.config/fish/completions/gridnash.fish
complete --command gridnash --condition __fish_use_subcommand --no-files
complete --command gridnash --arguments '(gridnash completion fish --line (commandline --current-process --cut-at-cursor) 2>/dev/null)'
