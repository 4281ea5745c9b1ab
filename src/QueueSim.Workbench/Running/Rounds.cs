using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Scenarios;
using QueueSim.Studies.Comparison;

namespace QueueSim.Workbench.Running;

/// <summary>Runs or compares a scenario as the tool would, and passes on the estimates after each round.</summary>
internal sealed class Rounds(Simulator simulator, Subject subject, IProgress<Estimates> page) : IProgress<RunResult>
{
    private readonly List<RunResult> earlier = [];

    private Scenario Scenario => subject.Scenario;

    public Estimates Run(int shownPolicy, string? by, RunOptions options)
    {
        if (ShortRuns.FirstLook(simulator, Scenario, shownPolicy, options) is { } look)
        {
            page.Report(SoFar(look, []) with { Stage = Stage.FirstLook });
        }

        foreach (RunSettings size in ShortRuns.Before(Scenario.Run))
        {
            Report(ShortRuns.FirstRound(simulator, Scenario with { Run = size }, options.Cancellation));
        }

        options = options with { Interim = this };
        ComparisonResult? comparison =
            Scenario.Policies.Count > 1
                ? simulator.Compare(Scenario, by is null ? null : ScenarioText.ParseMeasure(by, Scenario), options)
                : null;
        RunResult result = comparison?.Result ?? simulator.Run(Scenario, options);
        Summary summary = comparison?.Summarize(Scenario) ?? result.Summarize(Scenario);
        var answer = new Answer(summary.Passages, PicturesOf(result), summary.Files);
        return new(subject, result, answer, Stage.Final) { Verdict = comparison?.Verdict, By = by };
    }

    public void Report(RunResult value)
    {
        page.Report(SoFar(value, PicturesOf(value)));
        earlier.Add(value);
    }

    // The words about a result say why its run ended, so only its first table is shown until it has.
    private Estimates SoFar(RunResult result, Picture[] pictures) =>
        new(
            subject,
            result,
            new([.. result.Summarize(Scenario).Passages.OfType<Table>().Take(1)], pictures, []),
            Stage.Interim
        );

    private Picture[] PicturesOf(RunResult result) => Picture.Of(result.Figures(Scenario, earlier));
}
