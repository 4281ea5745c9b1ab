using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;

namespace QueueSim.Workbench.Tests.Hosting;

public class GuardTests
{
    private RunningWorkbench workbench;
    private HttpClient client;

    [OneTimeSetUp]
    public void Start() => (workbench, client) = (new(), new(new HttpClientHandler { UseProxy = false }));

    [OneTimeTearDown]
    public void Stop()
    {
        client.Dispose();
        workbench.Dispose();
    }

    [TestCase("")]
    [TestCase("workbench.js")]
    [TestCase("_framework/blazor.web.js")]
    [TestCase("_blazor/initializers")]
    public void Nothing_is_served_without_the_token(string path)
    {
        string token = workbench.Address.Segments[1].TrimEnd('/');

        Assert.That(Get(path), Is.EqualTo(HttpStatusCode.OK));
        Assert.That(
            new[] { "/", $"/{token[..^1]}/", $"/{token}0/", $"/x/{token}/" }.Select(start => Get(start + path)),
            Is.All.EqualTo(HttpStatusCode.Forbidden)
        );
    }

    [TestCase("Host", "localhost:PORT", HttpStatusCode.OK)]
    [TestCase("Host", "other.example:PORT", HttpStatusCode.Forbidden)]
    [TestCase("Host", "127.0.0.1.other.example:PORT", HttpStatusCode.Forbidden)]
    [TestCase("Host", "127.0.0.1", HttpStatusCode.Forbidden)]
    [TestCase("Origin", "http://127.0.0.1:PORT", HttpStatusCode.OK)]
    [TestCase("Origin", "http://other.example:PORT", HttpStatusCode.Forbidden)]
    [TestCase("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [TestCase("Origin", "null", HttpStatusCode.Forbidden)]
    public void Only_its_own_host_and_origin_are_served(string header, string value, HttpStatusCode expected) =>
        Assert.That(Get("", (header, value.Replace("PORT", $"{workbench.Address.Port}"))), Is.EqualTo(expected));

    [Test]
    public async Task Only_its_own_page_may_open_its_socket()
    {
        async Task Connect(string origin)
        {
            using var socket = new ClientWebSocket { Options = { Proxy = null } };
            socket.Options.SetRequestHeader("Origin", origin);
            await socket.ConnectAsync(new Uri($"ws{workbench.Address.ToString()[4..]}_blazor"), default);
        }

        await Connect(workbench.Address.GetLeftPart(UriPartial.Authority));
        Assert.That(
            () => Connect("http://other.example"),
            Throws.TypeOf<WebSocketException>().With.Message.Contain("403")
        );
    }

    [Test]
    public void It_listens_on_loopback_alone() =>
        Assert.That(
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(listener => listener.Port == workbench.Address.Port)
                .Select(listener => listener.Address),
            Is.EqualTo(new[] { IPAddress.Loopback })
        );

    [Test]
    public void The_folders_files_are_not_served()
    {
        workbench.Scratch.Write("mine.json");

        Assert.That(Get("mine.json"), Is.EqualTo(HttpStatusCode.NotFound));
    }

    [TestCase("missing.json", "missing.json: There is no such file or folder")]
    [TestCase("--port=eighty", "--port takes a whole number")]
    [TestCase("--port=PORT", "is in use")]
    [TestCase("--port", "See queuesim-ui --help")]
    public void Bad_words_are_refused(string word, string message)
    {
        string[] words = ["--no-browser", word.Replace("PORT", $"{workbench.Address.Port}")];

        var (code, _, error) = Programs.Start(Programs.Workbench, words, workbench.Scratch.Folder.Root).Finish();

        Assert.That((code, error.Count('\n')), Is.EqualTo((2, 1)), error);
        Assert.That(error, Does.Contain(message));
    }

    private HttpStatusCode Get(string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(workbench.Address, path));
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using HttpResponseMessage response = client.Send(request);
        return response.StatusCode;
    }
}
