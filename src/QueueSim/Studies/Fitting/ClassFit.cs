using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>One class of a log's customers. A log with no column of classes has one.</summary>
/// <param name="Name">Its name in the scenario.</param>
/// <param name="Members">Its customers, by their place in order of arrival.</param>
/// <param name="Conditions">What picks its rows in the file.</param>
internal sealed record ClassFit(string Name, int[] Members, IReadOnlyList<string> Conditions)
{
    // With fewer who gave up, a class's own patience is known no better than to a quarter.
    private const int FewestForOwnPatience = 16;

    // One class has priority if it often passes the other, and the other hardly ever starts while it waits. A few
    // such starts come from rounding, and from servers who were already on their way.
    private const int FewestPassings = 20;
    private const double MostExceptions = 0.05;

    /// <summary>Null if the log has no service times.</summary>
    public ServiceFit? Service { get; init; }

    /// <summary>Null unless it differs from the others'.</summary>
    public PatienceFit? Patience { get; init; }

    /// <summary>How many classes are served before it.</summary>
    public int Priority { get; init; }

    /// <param name="log">The log.</param>
    /// <param name="all">The law of all service times, which also serves a class that has none of its own.</param>
    /// <param name="patience">That of all customers together.</param>
    /// <param name="mayVary">Whether service may differ by the time of day.</param>
    public static ClassFit[] Of(LogData log, ServiceFit? all, PatienceFit? patience, bool mayVary)
    {
        var members = Enumerable.Range(0, log.Times.Length);
        if (log.Classes is not { } labels)
        {
            return [new("default", [.. members], []) { Service = all }];
        }

        HashSet<string> names = new(Spelling.Comparer);
        var byClass = members.ToLookup(log.ClassOf);
        ClassFit[] classes =
        [
            .. labels.Values.Select(
                (value, code) => new ClassFit(NameFor(value, names), [.. byClass[code]], [$"{log.ClassColumn}={value}"])
            ),
        ];
        bool differ = patience is not null && DifferInPatience(log, classes, patience);
        int[] priorities = log.Waits is null ? new int[classes.Length] : Priorities(log, classes);
        return
        [
            .. classes.Select(
                (each, code) =>
                    each with
                    {
                        Service = each.OwnService(log, mayVary) ?? all,
                        Patience = differ ? PatienceOf(log, each.Members, FewestForOwnPatience) : null,
                        Priority = priorities[code],
                    }
            ),
        ];
    }

    /// <summary>Null if fewer than so many gave up, or the log does not tell.</summary>
    public static PatienceFit? PatienceOf(LogData log, IEnumerable<int> members, int fewest = 1) =>
        log is { Waits: { } waits, GaveUp: { } gaveUp } && members.Count(i => gaveUp[i]) >= fewest
            ? new([.. members.Select(i => (waits[i], gaveUp[i]))], log.Second)
            : null;

    /// <summary>Whether a scenario's conditions would pick its rows, and no others.</summary>
    public bool CanBeNamed(LogData log) =>
        log.Classes is null
        || (
            Condition.Parse(Conditions[0]) is [var only]
            && log.Classes.Values.Where(value => only.Names(value))
                .SequenceEqual([log.Classes.Values[log.ClassOf(Members[0])]])
            && !(log.ArrivalSource?.Options.Where ?? []).Any(given =>
                Condition.Parse(given) is [{ IsEqual: true } other]
                && CsvText.Fold(other.Column) == CsvText.Fold(only.Column)
            )
        );

    // A name stands in square brackets in a measure, and between dots in a path.
    private static string NameFor(string value, HashSet<string> taken)
    {
        string name = string.Concat(
            value
                .Take(Limits.NameLength / 2)
                .Select(letter => char.IsControl(letter) || "[],.".Contains(letter) ? '_' : letter)
        );
        name = string.IsNullOrWhiteSpace(name) ? "unnamed" : name.Trim();
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name}_{n}").First(taken.Add);
    }

    // The log-rank test, with the fitted hazard in place of Nelson and Aalen's.
    private static bool DifferInPatience(LogData log, ClassFit[] classes, PatienceFit all)
    {
        var counts = classes
            .Select(each =>
                (
                    Seen: each.Members.Count(i => log.GaveUp![i]),
                    Expected: each.Members.Sum(i => all.Hazard(log.Waits![i]))
                )
            )
            .Where(each => each.Expected > 0)
            .ToList();
        double statistic = counts.Sum(each => Math.Pow(each.Seen - each.Expected, 2) / each.Expected);
        return Significance.ChiSquared(statistic, counts.Count - 1) < Significance.Level;
    }

    private static int[] Priorities(LogData log, ClassFit[] classes)
    {
        var lines = Array.ConvertAll(classes, each => new WaitingLine(log, each.Members));
        bool GoesBefore(int first, int second) =>
            lines[second].TimesPassedBy(classes[first].Members) is >= FewestPassings and int passings
            && lines[first].StartsWhileWaiting(classes[second].Members) <= MostExceptions * passings;
        var indices = Enumerable.Range(0, classes.Length);
        return [.. indices.Select(own => indices.Count(other => other != own && GoesBefore(other, own)))];
    }

    private ServiceFit? OwnService(LogData log, bool mayVary)
    {
        int[] served = log.ServiceOf is null ? [] : Array.FindAll(Members, log.WasServed);
        return Array.Exists(served, i => log.ServiceOf![i] > 0)
            ? new(
                log,
                Array.ConvertAll(served, i => log.ServiceOf![i]),
                mayVary ? Array.ConvertAll(served, i => log.Times[i]) : null,
                CanBeNamed(log) ? log.ServiceSource?.Where(Conditions) : null
            )
            : null;
    }
}
