# Add to $PROFILE:  gridnash completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName gridnash -ScriptBlock {
  param($word, $command, $cursor)
  $length = $cursor - $command.Extent.StartOffset
  $line = $command.Extent.Text.PadRight($length).Substring(0, $length)
  gridnash completion powershell --line $line 2>$null | ForEach-Object {
    $text = if ($_ -match '^[\w.-]+$') { $_ } else { "'" + $_.Replace("'", "''") + "'" }
    [System.Management.Automation.CompletionResult]::new($text, $_, 'ParameterValue', $_)
  }
}
