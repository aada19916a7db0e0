using System.Runtime.InteropServices;
using GridNash.Cli;
using GridNash.Cli.Output;

using var interrupt = new CancellationTokenSource();
using var onControlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var terminal = Terminal.OfProcess();
NativeOutput.Divert();
return (int)App.Run(args, terminal, interrupt.Token);

// The first signal asks the work to stop; a second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
