using QueueSim.Model;

namespace QueueSim.Studies.Comparison;

/// <summary>Makes one scenario of several files, whose models become its policies.</summary>
public static class ScenarioFiles
{
    /// <summary>
    /// It has every file's measures, and the first file's settings. A warning names each file whose own are passed
    /// over.
    /// </summary>
    /// <exception cref="InputException">The files' units of time differ.</exception>
    public static (Scenario Scenario, IReadOnlyList<Warning> Warnings) Join(
        IReadOnlyList<(string Path, Scenario Scenario)> files
    )
    {
        (string firstPath, Scenario first) = files[0];
        if (files.Count == 1)
        {
            return (first, []);
        }

        List<Policy> policies = [];
        List<Measure> measures = [];
        List<Warning> warnings = [];
        foreach ((string path, Scenario scenario) in files)
        {
            if (scenario.TimeUnit != first.TimeUnit)
            {
                string message =
                    $"its times are in {scenario.TimeUnit ?? "no stated unit"}, but those of {firstPath} are "
                    + $"in {first.TimeUnit ?? "no stated unit"}. "
                    + "Give both files the same timeUnit; a time or a rate keeps its meaning if it is written "
                    + "with its own unit, as in \"90s\" or \"200/h\".";
                throw new InputException([new InputProblem(message) { File = path, Key = "timeUnit" }]);
            }

            string label = files.Count(file => Stem(file.Path) == Stem(path)) == 1 ? Stem(path) : path;
            foreach (Policy policy in scenario.Policies)
            {
                policies.Add(
                    policy with
                    {
                        Name = Unused(scenario.Policies.Count == 1 ? label : $"{label}: {policy.Name}", policies),
                    }
                );
            }

            measures.AddRange([.. scenario.Measures.Where(measure => !measures.Exists(measure.IsSameAs))]);
            if (scenario.Run != first.Run || scenario.Estimator != first.Estimator || scenario.Window != first.Window)
            {
                warnings.Add(
                    new(
                        "settings-differ",
                        $"{path} differs from {firstPath} in run, estimator or window. "
                            + $"Those of {firstPath} were used for all."
                    )
                );
            }
        }

        return (
            first with
            {
                Name = string.Join(" or ", files.Select(file => Stem(file.Path))) + "?",
                Description = null,
                Start = files.All(file => file.Scenario.Start?.Time == first.Start?.Time) ? first.Start : null,
                Policies = policies,
                Measures = measures,
            },
            warnings
        );
    }

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(path);

    private static string Unused(string name, List<Policy> policies) =>
        Enumerable
            .Range(1, policies.Count + 1)
            .Select(n => n == 1 ? name : $"{name} ({n})")
            .First(candidate => !policies.Exists(policy => policy.Name == candidate));
}
