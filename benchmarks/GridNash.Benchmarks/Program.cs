using System.Reflection;
using BenchmarkDotNet.Running;

if (args is ["milp", .. var limit])
    return GridNash.Benchmarks.MilpBaseline.Run(limit);
BenchmarkSwitcher.FromAssembly(Assembly.GetExecutingAssembly()).Run(args);
return 0;
