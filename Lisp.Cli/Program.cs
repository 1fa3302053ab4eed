using Lisp.Cli;

return CommandLine.Run(args, Terminal.OfProcess());
