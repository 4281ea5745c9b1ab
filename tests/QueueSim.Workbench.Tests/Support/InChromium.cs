using System.Globalization;
using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;

namespace QueueSim.Workbench.Tests.Support;

/// <summary>
/// One workbench and one browser for a fixture, and a new tab for each test. Controls go by their labels.
/// </summary>
[Platform(Exclude = "Win")]
[NonParallelizable]
public abstract class InChromium
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private RunningWorkbench workbench;

    protected ChromeDriver Browser { get; private set; }

    protected Uri Address => workbench.Address;

    private protected Scratch Scratch => workbench.Scratch;

    [OneTimeSetUp]
    public void StartBoth()
    {
        var options = new ChromeOptions { BinaryLocation = Programs.Find("chromium", "chromium-browser") };
        var driver = ChromeDriverService.CreateDefaultService(Programs.Find("chromedriver"));
        workbench = new();
        options.AddArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync");
        options.AddArguments("--disable-background-networking", "--disable-component-update", "--window-size=1280,900");

        // Chromium will not start as root with its sandbox.
        options.AddArguments(Environment.IsPrivilegedProcess ? ["--no-sandbox"] : []);
        options.AddUserProfilePreference("download.default_directory", Scratch.Outside);
        options.SetLoggingPreference(LogType.Browser, LogLevel.Severe);
        Browser = new(driver, options);
    }

    [OneTimeTearDown]
    public void StopBoth()
    {
        Browser?.Dispose();
        workbench?.Dispose();
    }

    /// <summary>
    /// The browser logs a script's fault, and each thing that the page's policy stops it from loading.
    /// </summary>
    [TearDown]
    public void CloseTabs()
    {
        string[] faults = [.. Browser.Manage().Logs.GetLog(LogType.Browser).Select(entry => entry.Message)];
        foreach (string tab in Browser.WindowHandles.Skip(1))
        {
            Browser.SwitchTo().Window(tab).Close();
        }

        Browser.SwitchTo().Window(Browser.WindowHandles[0]);
        Assert.That(faults.Where(fault => !fault.Contains("Connection disconnected")), Is.Empty);
    }

    /// <summary>Opens a tab at the start screen, and gives its handle.</summary>
    protected string NewTab()
    {
        Browser.SwitchTo().NewWindow(WindowType.Tab).Navigate().GoToUrl(Address);
        Find(".start");
        return Browser.CurrentWindowHandle;
    }

    /// <summary>Writes a scenario into the folder, and opens it in a new tab.</summary>
    protected string Open(string file, string text = Scratch.HalfLoaded)
    {
        Scratch.Write(file, text);
        string tab = NewTab();
        Press(file);
        Find(".forms");
        return tab;
    }

    protected T Until<T>(Func<T> look, string what)
    {
        for (DateTime end = DateTime.UtcNow + Patience; DateTime.UtcNow < end; Thread.Sleep(25))
        {
            try
            {
                if (look() is not (null or false) and var seen)
                {
                    return seen;
                }
            }
            catch (StaleElementReferenceException) { }
        }

        throw new TimeoutException($"No {what} came. The page says:\n{Browser.FindElement(By.TagName("body")).Text}");
    }

    protected IWebElement Find(string selector) => Until(() => All(selector).FirstOrDefault(), selector);

    protected IWebElement[] All(string selector) =>
        [
            .. (
                (IEnumerable<object>)
                    Browser.ExecuteScript(
                        "return [...document.querySelectorAll(arguments[0])].filter(each => each.checkVisibility())",
                        selector
                    )
            ).Cast<IWebElement>(),
        ];

    /// <summary>Waits until some element shows a text, and gives all its text.</summary>
    protected string Shows(string selector, string text) =>
        Until(
            () => All(selector).Select(each => each.Text).FirstOrDefault(seen => seen.Contains(text)),
            $"\"{text}\" in {selector}"
        );

    protected void Press(string label, string within = "body") =>
        Until(
            () =>
            {
                var button = (IWebElement)
                    Browser.ExecuteScript(
                        """
                        return [...document.querySelectorAll(arguments[1] + " button")].find(each =>
                          each.checkVisibility() && !each.disabled
                          && (each.ariaLabel ?? each.innerText.split("\n")[0].trim()) === arguments[0])
                        """,
                        label,
                        within
                    );
                button?.Click();
                return button;
            },
            $"button \"{label}\""
        );

    protected IWebElement Box(params string[] path) =>
        Find($"input[data-path='{System.Text.Json.JsonSerializer.Serialize(path)}']");

    protected static void Retype(IWebElement box, string text) => box.SendKeys(Keys.Control + "a" + Keys.Null + text);

    protected void Choose(string select, string option) =>
        Until(() => Find(select).FindElements(By.XPath($"option[.='{option}']")).FirstOrDefault(), option).Click();

    protected void Holds(IWebElement box, string text) => Until(() => box.GetDomProperty("value").Contains(text), text);

    /// <summary>Waits for the finished estimate of the first measure to be near a value, and gives its row.</summary>
    protected string[] Estimates(double expected) =>
        Until(
            () =>
                All("[data-state=final] tbody tr:has(td)")
                    .FirstOrDefault()
                    ?.FindElements(By.TagName("td"))
                    .Select(cell => cell.Text)
                    .ToArray()
                    is { } row
                && Math.Abs(double.Parse(row[1], CultureInfo.InvariantCulture) / expected - 1) < 0.05
                    ? row
                    : null,
            $"estimate near {expected}"
        );

    /// <summary>Runs the command that the page shows, in the folder, and gives what it prints.</summary>
    protected string RunShownCommand()
    {
        var (code, output, error) = Programs
            .Start("sh", ["-c", Find(".command code").Text], Scratch.Folder.Root)
            .Finish();
        Assert.That(code, Is.Zero, error);
        return output;
    }

    protected byte[] Downloaded(string name) =>
        Until(
            () =>
                new FileInfo(Path.Combine(Scratch.Outside, name)) is { Exists: true, Length: > 0 } file
                    ? File.ReadAllBytes(file.FullName)
                    : null,
            $"download of {name}"
        );
}
