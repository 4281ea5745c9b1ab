using System.CommandLine;
using QueueSim.Model;
using QueueSim.Workbench.Files;
using QueueSim.Workbench.Hosting;

namespace QueueSim.Workbench;

internal static class Program
{
    private const int BadInput = 2;

    private static readonly Argument<string> Place = new("FILE or DIR")
    {
        Description = "A scenario to open, or a folder of them. Nothing outside that folder is read or written.",
        DefaultValueFactory = _ => ".",
    };
    private static readonly Option<string> Port = new("--port")
    {
        Description = "The port to listen on; by default, any free one.",
        HelpName = "N",
    };
    private static readonly Option<bool> NoBrowser = new("--no-browser") { Description = "Only print the address." };

    public static async Task<int> Main(string[] args)
    {
        var command = new RootCommand("See a queueing system in the browser, change it, and watch the answer.")
        {
            Place,
            Port,
            NoBrowser,
        };
        command.SetAction(Serve);
        ParseResult parsed = command.Parse(args, new() { ResponseFileTokenReplacer = null });
        try
        {
            return parsed.Errors is [var error, ..]
                ? throw new InputException($"{error.Message} See queuesim-ui --help.")
                : await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false });
        }
        catch (InputException refusal)
        {
            await Console.Error.WriteLineAsync("error: " + refusal.Message);
            return BadInput;
        }
    }

    private static async Task Serve(ParseResult parsed, CancellationToken cancellation)
    {
        ushort port = 0;
        if (parsed.GetValue(Port) is { } text && !ushort.TryParse(text, out port))
        {
            throw new InputException($"--port takes a whole number from 0 to 65535, not \"{text}\".");
        }

        var folder = Folder.Of(parsed.GetRequiredValue(Place));
        await using Server server = await Server.Start(folder, port);
        Console.WriteLine($"The workbench for {folder.Root} is at\n\n  {server.Address}\n\nCtrl-C stops it.");
        if (!parsed.GetValue(NoBrowser))
        {
            Browser.Open(server.Address);
        }

        await server.WaitForShutdown(cancellation);
    }
}
