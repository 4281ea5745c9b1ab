using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Writing;

namespace QueueSim.Studies.Fitting;

/// <summary>Writes what a fit has found as a scenario.</summary>
internal sealed class FittedScenario(FitEvidence fit)
{
    // The rest of the scenario needs room too.
    private const int MostValuesListed = Limits.JsonValues / 5;

    private readonly LogData log = fit.Log;

    /// <summary>Whether the log's own arrivals can be put into a scenario.</summary>
    public bool CanReplay =>
        log.Times.Length < 2 * MostValuesListed
        || fit.Classes.All(each => SourceOf(log.ArrivalSource, each) is not null);

    public string Text() => Write(Arrivals);

    /// <summary>The scenario with the log's own arrivals, whether or not a file could give them.</summary>
    public Scenario Replay()
    {
        var scenario = ScenarioDocument
            .Parse(Write(_ => new() { ["type"] = "trace", ["times"] = new JsonArray(0) }))
            .Read();
        var model = scenario.Policies[0].Model;
        var classes = model.Classes.Zip(fit.Classes, (each, own) =>
            each with
            {
                Arrivals = new TraceArrivals(TimesOf(own)),
            }
        );
        return scenario with { Policies = [new("replay", model with { Classes = [.. classes] })] };
    }

    private string Write(Func<ClassFit, JsonObject> arrivals)
    {
        string name = Path.GetFileNameWithoutExtension(fit.Options.File);
        bool hasClasses = log.Classes is not null,
            hasPriorities = fit.Classes.Any(each => each.Priority > 0);
        JsonObject Class(ClassFit each) =>
            new()
            {
                ["arrivals"] = arrivals(each),
                ["service"] = Service(each),
                ["patience"] = each.Patience?.ToJson(),
                ["priority"] = hasPriorities ? each.Priority : null,
            };
        return ScenarioWriter.Write(
            new JsonObject
            {
                ["formatVersion"] = 1,
                ["name"] =
                    "Fitted to "
                    + string.Concat(name.Where(letter => !char.IsControl(letter)).Take(Limits.NameLength / 2)),
                ["description"] = fit.Service is null
                    ? "The log has no service times: service is a placeholder, to be replaced."
                    : null,
                ["timeUnit"] = log.TimeUnit,
                ["start"] = ScenarioWriter.Clock(fit.IsTrace ? log.Start : fit.Poisson!.Calendar.Start),
                ["classes"] = hasClasses
                    ? new JsonObject(fit.Classes.Select(each => KeyValuePair.Create(each.Name, (JsonNode?)Class(each))))
                    : null,
                ["arrivals"] = hasClasses ? null : arrivals(fit.Classes[0]),
                ["service"] = hasClasses ? null : Service(fit.Classes[0]),
                ["patience"] = fit.Classes.Any(each => each.Patience is null) ? fit.Patience?.ToJson() : null,
                ["wrapUp"] = fit.WrapUp is var (law, seen) ? ServiceFit.Recorded(law.Json, seen) : null,
                ["discipline"] = hasPriorities ? "priority" : null,
                ["servers"] = ServerCounts.ToJson(fit.Shifts),
                ["horizon"] = Close() is { } close ? new JsonObject { ["time"] = close } : null,
                ["measures"] = log.Waits is null
                    ? null
                    : new JsonArray([.. fit.Options.CheckedMeasures.Select(measure => (JsonNode)measure)]),
            }
        );
    }

    // Shifts that never repeat have no steady state worth the name.
    private double? Close() =>
        fit.Chosen.Close
        ?? (
            !fit.IsTrace && fit.Shifts is { IsFixed: false, Period: null }
                ? Rounding.Tidy(fit.Poisson!.Calendar.Open, 10)
                : null
        );

    private double[] TimesOf(ClassFit each) => Array.ConvertAll(each.Members, i => log.Times[i]);

    // Without dates, a class's rows alone might be put on other days than they have among all the rest.
    private ColumnSource? SourceOf(ColumnSource? source, ClassFit each) =>
        log.Classes is null
        || (each.CanBeNamed(log) && (log.Start is null or { Date: not null } || fit.Options.Start is not null))
            ? source?.Where(each.Conditions)
            : null;

    private JsonObject Arrivals(ClassFit each) =>
        fit.IsTrace ? SourceOf(log.ArrivalSource, each)?.ToJson("trace") ?? Listed("trace", "times", TimesOf(each))
        : log.Classes is not null
            ? fit.Poisson!.OfClass(each.Members, fit.Classes.Select(other => other.Members.Length))
        : ServiceFit.Recorded(fit.Chosen.Json, log.Customers);

    private JsonObject Service(ClassFit each)
    {
        if (!fit.ReplaysService)
        {
            return each.Service?.ToJson(fit.Origin)
                ?? new() { ["type"] = "exponential", ["mean"] = fit.ServiceLaw.Distribution.Mean };
        }

        // It must have the trace's own rows, to be sorted with them.
        return (SourceOf(log.ArrivalSource, each), log.ServiceSource) is ({ } trace, { } source)
            ? (source with { Options = trace.Options }).ToJson("sequence")
            : Listed("sequence", "values", [.. each.Members.Select(i => Rounding.Tidy(log.ServiceOf![i], 9))]);
    }

    private JsonObject Listed(string type, string key, double[] values) =>
        log.Times.Length < 2 * MostValuesListed
            ? new() { ["type"] = type, [key] = ScenarioWriter.List(values) }
            : throw new InputException(
                "The log has to be replayed as a trace, and is too long to be written into the scenario. "
                    + "Save it as a file with a column of dates and one of service times, and fit that."
            );
}
