using System.Text.RegularExpressions;
using QueueSim.Model;

namespace QueueSim.Scenarios;

/// <summary>
/// Measures as people write them, such as serviceLevel(20s)[urgent,desk]. Bad input throws
/// <see cref="InputException"/>.
/// </summary>
internal static partial class MeasureText
{
    private const int LongestText = 1_000;

    /// <summary>A measure, with what stood in its square brackets yet to be looked up.</summary>
    public sealed record Parsed(Measure Measure, string? Scope);

    public static IReadOnlyList<MeasureKind> Kinds { get; } =
        Array.FindAll(Enum.GetValues<MeasureKind>(), kind => !kind.IsOwn());

    public static Parsed Parse(string text, string? timeUnit)
    {
        if (text.Length > LongestText || text.Any(char.IsControl) || Split(text) is not var (word, argument, scope))
        {
            throw new InputException(
                $"\"{Spelling.Excerpt(text)}\" is not a measure; "
                    + "write one as in meanWait, waitQuantile(0.95) or serviceLevel(20s)[desk]."
            );
        }

        string[] keywords = [.. Kinds.Select(kind => kind.Keyword())];
        MeasureKind kind = Spelling.Find(word, keywords) is { } keyword
            ? Kinds[Array.IndexOf(keywords, keyword)]
            : throw new InputException(
                $"`{Spelling.Excerpt(word)}` is not a measure; {Spelling.Cure(Meant(word), keywords)}"
            );
        var measure = new Measure(kind, Argument(kind, argument, timeUnit)) { Spelling = text.Trim() };
        return new Parsed(measure, scope);
    }

    /// <summary>
    /// The keyword, and what stands in round and in square brackets; null if the text has another form.
    /// </summary>
    public static (string Word, string Argument, string? Scope)? Split(string text) =>
        Pattern().Match(text.Trim()) is { Success: true, Groups: var parts }
            ? (
                parts["kind"].Value.Trim(),
                parts["argument"].Value.Trim(),
                parts["scope"].Success ? parts["scope"].Value : null
            )
            : null;

    /// <summary>
    /// Narrows a measure to the class and the station or pool that it names, which every policy must have.
    /// </summary>
    public static Measure Resolve(Parsed parsed, IReadOnlyList<Policy> policies)
    {
        if (parsed.Scope is not { } scope)
        {
            return parsed.Measure;
        }

        Measure[] measures =
        [
            .. policies.Select(policy =>
                Narrow(parsed.Measure, scope, policy.Model, policies.Count > 1 ? $" of policy \"{policy.Name}\"" : "")
            ),
        ];
        return measures.All(measure => measure == measures[0])
            ? measures[0]
            : throw new InputException(
                $"[{Spelling.Excerpt(scope)}] does not name the same thing in every policy; "
                    + "give the class or station one name throughout."
            );
    }

    private static string Meant(string word) =>
        word.Replace("-", "", StringComparison.Ordinal).ToLowerInvariant() switch
        {
            "walkouts" or "hangups" or "abandonment" or "reneging" => MeasureKind.AbandonProbability.Keyword(),
            "drops" or "blocking" => MeasureKind.LossProbability.Keyword(),
            _ => word,
        };

    private static double Argument(MeasureKind kind, string text, string? timeUnit)
    {
        string keyword = kind.Keyword();
        if (!kind.TakesArgument())
        {
            return text.Length == 0
                ? 0
                : throw new InputException(
                    $"`{keyword}` takes nothing in round brackets; "
                        + "remove them, or put a class or a station in square ones."
                );
        }

        if (kind.IsQuantile())
        {
            return Units.TryParseNumber(text, out double p) && p is > 0 and < 1
                ? p
                : throw new InputException(
                    $"`{keyword}` needs a probability above 0 and below 1, as in {keyword}(0.95)."
                );
        }

        return text.Length > 0
            ? ScenarioText.ParseTime(text, timeUnit) + 0.0
            : throw new InputException($"`{keyword}` needs a time, as in {keyword}(20).");
    }

    private static Measure Narrow(Measure measure, string scope, QueueModel model, string owner)
    {
        string[] classes = [.. model.Classes.Select(each => each.Name)];
        string[] pools = [.. model.Pools.Select(each => each.Name)];
        string[] stations = [.. model.Stations.Select(each => each.Name), .. pools];
        Measure At(string place) =>
            pools.Contains(place) ? measure with { Pool = place } : measure with { Station = place };
        (string? asClass, string? asStation) = (Spelling.Find(scope, classes), Spelling.Find(scope, stations));
        if (
            asClass is not null
            && asStation is not null
            && (classes.Length + model.Stations.Count > 2 || pools.Contains(asStation))
        )
        {
            throw new InputException(
                $"`{asClass}` names both a class and a {(pools.Contains(asStation) ? "pool" : "station")}; rename one of them."
            );
        }

        if (asClass is not null || asStation is not null)
        {
            return asClass is not null ? measure with { Class = asClass } : At(asStation!);
        }

        // Names may themselves hold commas, so try each as the divide.
        foreach (int comma in Enumerable.Range(0, scope.Length).Where(i => scope[i] == ','))
        {
            (string left, string right) = (scope[..comma], scope[(comma + 1)..]);
            foreach ((string first, string second) in new[] { (left, right), (right, left) })
            {
                if (
                    Spelling.Find(first, classes) is { } className
                    && Spelling.Find(second, stations) is { } stationName
                )
                {
                    return At(stationName) with { Class = className };
                }
            }
        }

        string[] names = [.. classes.Union(stations)];
        throw new InputException(
            scope.Split(',').FirstOrDefault(part => Spelling.Find(part, names) is null)?.Trim() is not { } unknown
                ? "square brackets hold a class, a station, or one of each; write a measure for each."
                : $"`{Spelling.Excerpt(unknown)}` is not a class{(pools.Length > 0 ? ", a pool" : "")} or a "
                    + $"station{owner}; "
                    + $"{(names.Length > 1 ? Spelling.Cure(unknown, names) : "remove the square brackets.")}"
        );
    }

    [GeneratedRegex(@"^(?<kind>(?>[A-Za-z][\w -]*))(?:\((?<argument>[^()]*)\))?\s*(?:\[(?<scope>.+)\])?$")]
    private static partial Regex Pattern();
}
