// Runs the quick tests in this process. The usual test runner would need a .NET 8 that is installed.
using NUnit.Framework.Api;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;

TextWriter console = Console.Out;
var runner = new NUnitTestAssemblyRunner(new DefaultTestAssemblyBuilder());
runner.Load(typeof(Program).Assembly, new Dictionary<string, object>());
TestFilter quickTests = TestFilter.FromXml($"<filter><not><cat>{LongRun}</cat></not></filter>");
ITestResult result = runner.Run(TestListener.NULL, quickTests);

ShowFailures(result);
console.WriteLine(
    $".NET {Environment.Version}: {result.PassCount} passed, {result.FailCount} failed, {result.SkipCount} skipped"
);
bool hasPassed = result.ResultState.Status != TestStatus.Failed && result.PassCount > 0;
return hasPassed && Environment.Version.Major == 8 ? 0 : 1;

void ShowFailures(ITestResult tests)
{
    if (tests.ResultState.Status == TestStatus.Failed && !tests.HasChildren)
        console.WriteLine($"Failed {tests.FullName}\n{tests.Message}\n{tests.StackTrace}");
    foreach (ITestResult child in tests.Children)
        ShowFailures(child);
}
