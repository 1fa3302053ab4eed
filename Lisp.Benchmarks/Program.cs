using System.Globalization;
using System.Runtime.InteropServices;
using Lisp.Benchmarks;

// Usage: [SUITE...] [--tool PATH], where PATH is a natively compiled lispkit to measure as well.
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
string? tool = args.SkipWhile(word => word != "--tool").ElementAtOrDefault(1);
string[] chosen = [.. args.TakeWhile(word => word != "--tool")];
Console.WriteLine(
    $"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.ProcessArchitecture}, "
        + $"{Environment.ProcessorCount} cores"
);

var suites = new Suites();
var processes = new Processes(tool);
var all = new OrderedDictionary<string, Action>
{
    ["workloads"] = Workloads.Run,
    ["read"] = suites.Read,
    ["string"] = Workloads.ReadFromString,
    ["host"] = HostWays.Run,
    ["scheme"] = Suites.Scheme,
    ["expand"] = suites.Expand,
    ["backquote"] = HostBackquote.Run,
    ["print"] = suites.Print,
    ["fill"] = Suites.Fill,
    ["inputs"] = suites.Inputs,
    ["scaling"] = Scaling.Run,
    ["process"] = processes.LargeFile,
    ["template"] = processes.LargeTemplate,
    ["startup"] = processes.StartUp,
    ["cores"] = processes.Cores,
    ["playground"] = () => Browser.Run().GetAwaiter().GetResult(),
};
if (chosen.Except(all.Keys).Any())
{
    Console.Error.WriteLine($"The suites are {string.Join(", ", all.Keys)}.");
    return 2;
}

foreach (string name in chosen.Length > 0 ? chosen : [.. all.Keys])
    all[name]();
return 0;
