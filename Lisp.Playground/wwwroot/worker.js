// Runs LispKit, away from the page. A message names a method of Program.cs and has its arguments.
import { dotnet } from "./_framework/dotnet.js";

const runtime = await dotnet.create();
const program = (await runtime.getAssemblyExports(runtime.getConfig().mainAssemblyName)).Lisp.Playground.Program;
addEventListener("message", ({ data: [method, ...values] }) => postMessage(program[method](...values)));
postMessage("ready");
