using System.ComponentModel;
using System.Diagnostics;

namespace QueueSim.Workbench.Hosting;

internal static class Browser
{
    public static void Open(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.ToString()) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Console.WriteLine("No browser could be started, so open that address yourself.");
        }
    }
}
