using Lisp.Cli;

using var console = new Utf8Console();
return CommandLine.Run(args, Terminal.OfProcess());
