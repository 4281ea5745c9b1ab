using System.Text;
using OpenQA.Selenium;

namespace QueueSim.Workbench.Tests.InBrowser;

public class EditingTests : InChromium
{
    [Test]
    public void The_answer_follows_a_number_and_the_saved_file_gives_the_same_on_the_command_line()
    {
        Open("follows.json");
        Estimates(1);

        // M/M/1 waits ρ/(μ − λ).
        Retype(Box("arrivals", "rate"), "45/h");
        string[] row = Estimates(3);
        Box("arrivals", "rate").SendKeys(Keys.Control + "s");
        Find(".saved");

        Assert.That(
            File.ReadAllText(Scratch.At("follows.json")),
            Is.EqualTo(Scratch.HalfLoaded.Replace("0.5", "\"45/h\""))
        );
        Assert.That(RunShownCommand(), Does.Match($@"meanWait +{row[1]} +{row[2]}"));
    }

    [Test]
    public void The_forms_and_the_json_follow_each_other_and_undo_takes_back_each_step()
    {
        Open("both.json");
        Press("JSON");
        IWebElement json = Find(".json textarea");

        Box("servers").SendKeys(Keys.ArrowUp);
        Holds(json, "\"servers\": 2");
        json.SendKeys(Keys.Control + Keys.End + Keys.Null + Keys.ArrowLeft + ", \"capacity\": 7");
        Holds(Box("capacity"), "7");
        Choose("select[aria-label='Service: kind']", "deterministic");
        Holds(json, """{ "type": "deterministic", "value": 1 }""");

        Until(
            () =>
            {
                json.SendKeys(Keys.Control + "z");
                return json.GetDomProperty("value") == Scratch.HalfLoaded;
            },
            "first text"
        );
        Press("Redo");
        Holds(Box("servers"), "2");
    }

    [Test]
    public void A_fault_shows_at_its_field_and_the_last_result_stays_as_out_of_date()
    {
        Open("fault.json");
        string[] row = Estimates(1);

        Retype(Box("service", "mean"), "1,5");

        Assert.That(Shows("[data-field='[\"service\",\"mean\"]'] .fault", "1,5"), Does.Contain("decimal point"));
        Shows(".badge", "Out of date");
        Assert.That(Find("[data-state=stale]").Text, Does.Contain(row[1]));
        Retype(Box("service", "mean"), "1.5");
        Estimates(4.5);
        Assert.That(All(".fault, .faults"), Is.Empty);
    }

    [Test]
    public void A_change_cancels_a_long_run_whose_estimates_were_narrowing()
    {
        Open(
            "long.json",
            Scratch.HalfLoaded.Replace("\"precision\": 0.02", "\"precision\": 1e-7, \"maxSeconds\": 3000")
        );
        string first = Find("[data-state=interim] tbody").Text;
        Until(() => Find("[data-state=interim] tbody").Text != first, "second estimate");
        Find("[data-state=interim] img");

        Retype(Box("run", "precision"), "0.05" + Keys.Enter);

        Estimates(1);
        Shows(".badge", "Up to date");
    }

    [Test]
    public void Parts_are_added_renamed_and_removed_and_the_diagram_follows()
    {
        Open("parts.json");

        Press("Add a station");
        Retype(Box("stations", "station 2"), "packing" + Keys.Tab);

        // Two M/M/1 queues in a row.
        Estimates(2);
        Shows(".node.load-0[data-place=packing], .node.load-1[data-place=packing]", "% busy");
        Retype(Box("stations", "packing"), "station 1" + Keys.Tab);
        Shows(".fault", "is taken");

        // A name that has not been left yet is saved too.
        Retype(Box("stations", "packing"), "wrapping" + Keys.Control + "s");
        Until(() => File.ReadAllText(Scratch.At("parts.json")).Contains("\"wrapping\""), "saved name");
        Press("Remove wrapping");
        Estimates(1);
        Assert.That(All("[data-place]"), Has.Length.EqualTo(1));
    }

    [Test]
    public void A_replication_plays_on_the_diagram_and_pauses()
    {
        NewTab();
        Press("Coffee cart");
        Press("Play one replication");
        Choose("[data-player=speed]", "16×");

        Until(() => Find(".node .waiting").Text.Length > 0, "line");
        Press("Pause");
        string paused = Find("[data-player=clock]").Text;
        Thread.Sleep(200);
        Assert.That(Find("[data-player=clock]").Text, Is.EqualTo(paused));
        Press("Play");
        Until(() => Find("[data-player=clock]").Text != paused, "later time");
    }

    [Test]
    public void A_reload_and_a_lost_connection_lose_no_edit_and_tabs_keep_apart()
    {
        string other = Open("kept.json");
        Open("kept.json");

        // The reload comes before the pause after which typing is sent.
        Retype(Box("arrivals", "rate"), "0.75");
        Browser.Navigate().Refresh();
        Estimates(3);

        Browser.ExecuteScript(
            """
            Blazor._internal.forceCloseConnection();
            arguments[0].value = "0.5";
            arguments[0].dispatchEvent(new Event("input", { bubbles: true }));
            """,
            Box("service", "mean")
        );
        Estimates(0.3);
        Press("Undo");
        Estimates(3);

        Browser.SwitchTo().Window(other);
        Estimates(1);
        Assert.That(Box("arrivals", "rate").GetDomProperty("value"), Is.EqualTo("0.5"));
    }

    [Test]
    public void Saving_never_writes_over_a_change_made_on_disk()
    {
        Open("shared.json");
        string theirs = Scratch.HalfLoaded.Replace("One till", "Their till");
        Scratch.Write("shared.json", theirs);
        Shows(".file", "changed on disk");
        Retype(Box("servers"), "3");

        Press("Save");
        Shows("dialog", "has changed on disk");
        Press("Save as a new file…");
        Retype(Find("dialog input"), "shared" + Keys.Enter);
        Shows("dialog", "has that name already");
        Retype(Find("dialog input"), "../mine" + Keys.Enter);
        Shows(".file", "mine.json · saved");

        Assert.That(File.ReadAllText(Scratch.At("shared.json")), Is.EqualTo(theirs));
        Assert.That(File.ReadAllText(Scratch.At("mine.json")), Does.Contain("\"servers\": 3"));
    }

    [Test]
    public void An_answer_is_out_of_date_once_its_data_file_has_changed()
    {
        // Pollaczek and Khinchine give 1/2 for a constant service of 1, and 1/12 for one of 1/2.
        Scratch.Write("talk.csv", "talk\n1\n1\n");
        Open(
            "data.json",
            Scratch.HalfLoaded.Replace("\"exponential\", \"mean\": 1", "\"empirical\", \"file\": \"talk.csv\"")
        );
        Estimates(0.5);

        Scratch.Write("talk.csv", "talk\n0.5\n0.5\n");

        Shows(".badge", "Out of date");
        Press("Run again");
        Estimates(1 / 12.0);
    }

    [Test]
    public void Passing_through_other_kinds_loses_no_number_and_the_tab_can_give_its_text_without_the_server()
    {
        string gamma = Scratch.HalfLoaded.Replace(
            "\"exponential\", \"mean\": 1",
            "\"gamma\", \"mean\": 1, /* Guessed. */ \"sd\": 0.4"
        );
        Open("kinds.json", gamma);
        Retype(Box("servers"), "2" + Keys.Tab);

        foreach ((string kind, string key) in new[] { ("uniform", "max"), ("pareto", "shape"), ("gamma", "sd") })
        {
            Choose("select[aria-label='Service: kind']", kind);
            Box("service", key);
        }

        Holds(Box("service", "sd"), "0.4");
        Browser.ExecuteScript("document.querySelector('[data-rescue]').click()");
        Assert.That(
            Encoding.UTF8.GetString(Downloaded("kinds.json")),
            Is.EqualTo(gamma.Replace("\"servers\": 1", "\"servers\": 2"))
        );
    }

    [Test]
    public void Names_from_a_file_stay_text()
    {
        const string Markup = "<img src=x onerror=document.title=1>";
        Open(
            "names.json",
            $$"""
            {
              "name": "{{Markup}}", "arrivals": { "type": "poisson", "rate": 0.5 }, "service": 1,
              "stations": { "</text><a>": {} }, "measures": ["meanWait"], "run": { "customers": 20000 },
              "policies": [{ "name": "{{Markup}}" }, { "name": "two", "servers": 2 }]
            }
            """
        );

        Shows("[data-state=final] tbody th", Markup);
        Assert.That(Find("h1").Text, Is.EqualTo(Markup));
        Assert.That(Find(".stations .name").Text, Is.EqualTo("</text><a>"));
        Assert.That(All("img[src=x], svg a"), Is.Empty);
        Assert.That(Until(() => Find(".pictures img").GetDomProperty("naturalWidth"), "chart"), Is.Not.EqualTo("0"));
    }

    [Test]
    public void A_data_file_outside_the_folder_is_refused_at_its_field()
    {
        File.WriteAllText(Path.Combine(Scratch.Outside, "times.csv"), "secret\n1\n2\n");
        Directory.CreateSymbolicLink(Scratch.At("linked"), Scratch.Outside);

        Open(
            "outside.json",
            Scratch.HalfLoaded.Replace("\"exponential\", \"mean\": 1", "\"empirical\", \"file\": \"linked/times.csv\"")
        );

        Shows(".forms .fault", "outside");
        Assert.That(All("[data-state]"), Is.Empty);
    }
}
