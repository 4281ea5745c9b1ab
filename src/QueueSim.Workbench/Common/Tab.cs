using Microsoft.JSInterop;

namespace QueueSim.Workbench.Common;

/// <summary>What only the browser can do for a tab. The other side is in wwwroot.</summary>
public sealed class Tab(IJSRuntime browser)
{
    /// <summary>What was last kept, which outlives a reload and a lost connection.</summary>
    public ValueTask<string?> Recall() => browser.InvokeAsync<string?>("workbench.recall");

    public void Keep(string memory, bool hasEdits) => Tell("workbench.keep", memory, hasEdits);

    /// <summary>From now on, what is typed and the shortcuts go to this object.</summary>
    public void Listen<T>(DotNetObjectReference<T> listener)
        where T : class => Tell("workbench.listen", listener);

    public void FocusField(Editing.JsonPath path) => Tell("workbench.focusField", path.ToString());

    public void FocusLine(long line) => Tell("workbench.focusLine", line);

    public void Copy(string text) => Tell("navigator.clipboard.writeText", text);

    public void Play(object path) => Tell("workbench.play", path);

    public async Task Download(string name, Action<Stream> write)
    {
        var bytes = new MemoryStream();
        await Task.Run(() => write(bytes));
        bytes.Position = 0;
        using var stream = new DotNetStreamReference(bytes);
        await browser.InvokeVoidAsync("workbench.download", name, stream);
    }

    // The browser may be gone by now, and nothing depends on its reply.
    private void Tell(string function, params object[] arguments) =>
        _ = browser.InvokeVoidAsync(function, arguments).AsTask();
}
