using System.Security.Cryptography;
using System.Text;

namespace QueueSim.Workbench.Hosting;

/// <summary>
/// Lets in only the person who started the workbench. The token is the first step of every path, and not a cookie,
/// which a browser would also send to whatever else listens on this host.
/// </summary>
internal sealed class Guard
{
    private const string OwnContentOnly =
        "default-src 'self'; img-src 'self' data:; style-src-attr 'unsafe-inline'; object-src 'none'; "
        + "base-uri 'self'; form-action 'none'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    public Task Admit(HttpContext context, RequestDelegate next)
    {
        (HttpRequest request, IHeaderDictionary headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = OwnContentOnly;
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        string[] steps = (request.Path.Value ?? "").Split('/', 3);
        if (!IsLocal(context) || steps.Length < 2 || !IsToken(steps[1]))
        {
            context.Response.StatusCode = StatusCodes.Status403Forbidden;
            context.Response.ContentType = "text/plain";
            return context.Response.WriteAsync("Open the whole address that queuesim-ui printed.\n");
        }

        if (steps.Length == 2)
        {
            context.Response.Redirect($"/{Token}/");
            return Task.CompletedTask;
        }

        (request.PathBase, request.Path) = (new($"/{Token}"), new($"/{steps[2]}"));
        return next(context);
    }

    // Another site can point its own name at the loopback address, or open a socket to it from its own page.
    private static bool IsLocal(HttpContext context) =>
        context.Request is { Host: { Host: "127.0.0.1" or "localhost" } host, Headers.Origin: var origin }
        && (host.Port ?? 80) == context.Connection.LocalPort
        && (origin.Count == 0 || origin == $"http://{host}");

    private bool IsToken(string text) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(text), Encoding.UTF8.GetBytes(Token));
}
