using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Running;

/// <summary>The run that follows a tab's scenario. It does what `queuesim plot` does, and shows each stage.</summary>
public sealed class LiveRun : IDisposable
{
    // A run that ends sooner than this shows only its last estimates, so that the page does not flicker.
    private static readonly TimeSpan Hold = TimeSpan.FromSeconds(0.15);

    private readonly Simulator simulator;
    private readonly Folder folder;
    private readonly Editor editor;
    private (int Opened, string? Text, string? File) started;
    private string? dataStamp;

    public LiveRun(Simulator simulator, Folder folder, Editor editor)
    {
        (this.simulator, this.folder, this.editor) = (simulator, folder, editor);
        editor.Changed += Follow;
    }

    public Job Job { get; } = new();

    /// <summary>The last draft whose keys were sound. The model as a whole may still have been refused.</summary>
    public Subject? Subject { get; private set; }

    /// <summary>The last estimates, which may be of an earlier draft.</summary>
    public Estimates? Latest { get; private set; }

    /// <summary>The last report's charts and page, which come a while after the estimates.</summary>
    public (Subject Of, Answer Answer)? Report { get; private set; }

    /// <summary>The measure on which policies are ranked; null for the first.</summary>
    public string? RankBy { get; private set; }

    public bool IsCurrent(Subject? subject) =>
        subject is not null && subject.Draft.Text == editor.Draft?.Text && subject.DataStamp == dataStamp;

    /// <summary>A changed data file starts no run: a log that is being written would never let one end.</summary>
    public void LookAtDisk()
    {
        if (Subject is not null && folder.StampOf(Subject.Document.DataFiles) is var stamp && stamp != dataStamp)
        {
            dataStamp = stamp;
            Job.Announce();
        }
    }

    public void Rank(string? measure)
    {
        RankBy = measure;
        Restart();
    }

    public void Restart()
    {
        Draft draft = editor.Draft!;
        started = (editor.Opened, draft.Text, draft.File);
        Job.Start(attempt => Run(attempt, draft));
    }

    public void Dispose() => Job.Dispose();

    private void Follow()
    {
        if (started.Opened != editor.Opened)
        {
            (Subject, Latest, Report, RankBy) = (null, null, null, null);
        }

        if (started != (editor.Opened, editor.Draft?.Text, editor.Draft?.File))
        {
            Restart();
        }
    }

    private async Task Run(Job.Attempt attempt, Draft draft)
    {
        (Subject subject, InputException? refusal) = await attempt.Do(
            () => Check(draft, attempt.Options.Cancellation),
            read => (Subject, dataStamp) = (read.Subject, read.Subject.DataStamp)
        );
        Scenario scenario = refusal is null ? subject.Scenario : throw refusal;
        bool Names(string? measure) => Estimates.MeasuresOf(scenario, Latest).Contains(measure);
        string? by = RankBy = scenario.Policies.Count > 1 && Names(RankBy) ? RankBy : null;
        int policy = editor.View.Policy ?? 0;
        (Estimates? held, bool isHolding) = (null, true);
        var rounds = new Rounds(
            simulator,
            subject,
            attempt.Reporter<Estimates>(interim => (held, Latest) = (interim, isHolding ? Latest : interim))
        );
        Task<Estimates> running = attempt.Do(
            () => subject.Use(_ => rounds.Run(policy, by, attempt.Options)),
            estimates => Latest = estimates
        );
        if (await Task.WhenAny(running, Task.Delay(Hold)) != running)
        {
            attempt.Show(() => (isHolding, Latest) = (false, running.IsCompleted ? Latest : held ?? Latest));
        }

        Estimates final = await running;
        await attempt.Do(() => ReportOf(final, attempt.Options), report => Report = (subject, report));
    }

    /// <summary>A model that is refused, as for too much load, can still be drawn.</summary>
    private (Subject Subject, InputException? Refusal) Check(Draft draft, CancellationToken cancellation)
    {
        var subject = Subject.Read(folder, draft, cancellation);
        try
        {
            subject.Use(simulator.Validate);
            return (subject, null);
        }
        catch (InputException refusal)
        {
            return (subject, refusal);
        }
    }

    private Answer ReportOf(Estimates estimates, RunOptions options)
    {
        Subject subject = estimates.Of;
        string file = Path.GetFileName(subject.Draft.File);
        ScenarioReport report = subject
            .Use(scenario => simulator.Report(scenario, estimates.Result, estimates.Verdict, options))
            .RepeatedBy(estimates.ReportCommand.For(file), [(file, subject.Document)]);
        return new([], Picture.Of(report.Figures), report.Files);
    }
}
