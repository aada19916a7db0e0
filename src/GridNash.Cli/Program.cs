using System.CommandLine;

return new RootCommand("Compare power-market designs under strategic bidding.").Parse(args).Invoke();
