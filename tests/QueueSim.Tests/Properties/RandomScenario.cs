using System.Text.Json;
using System.Text.Json.Serialization;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Properties;

/// <summary>
/// Makes a small scenario from all the features together. Many of its times are multiples of a half, so that events
/// often tie.
/// </summary>
internal sealed class RandomScenario
{
    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private readonly Random random;
    private readonly bool isSteady;
    private readonly string[] classes;
    private readonly string[] stations;

    private RandomScenario(int seed, bool isSteady)
    {
        (random, this.isSteady) = (new Random(seed), isSteady);
        classes = ["a", .. new[] { "b", "c" }.Take(Pick(0, 0, 1, 2))];
        stations = ["x", .. new[] { "y", "z" }.Take(Pick(0, 0, 1, 2))];

        // Most estimators take few features, so some models must have few.
        Richness = Pick(0.2, 0.5, 1, 1);
        Continues = !isSteady && random.Next(6) == 0;
    }

    private double Richness { get; }

    /// <summary>Whether arrivals go on until the system is first empty, which needs a light load.</summary>
    private bool Continues { get; }

    public static string Json(int seed, bool isSteady = false) =>
        JsonSerializer.Serialize(new RandomScenario(seed, isSteady).Scenario(), Options);

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private T Sometimes<T>(double chance, Func<T> make) => random.NextDouble() < chance * Richness ? make() : default;

    private object Scenario() =>
        new
        {
            classes = classes.ToDictionary(name => name, _ => Class()),
            stations = stations.ToDictionary(name => name, _ => Station()),
            initial = Sometimes<int?>(0.3, () => random.Next(1, 6)),
            horizon = isSteady ? "steady"
            : Continues ? new { time = 40, atClose = "continue" }
            : Pick<object>(
                new { customers = random.Next(1, 40) },
                new { time = 20 },
                new { time = 12.5, atClose = "stop" }
            ),
        };

    private object Class() =>
        new
        {
            arrivals = Arrivals((Continues ? 0.125 : Pick(0.25, 0.5, isSteady ? 0.5 : 2)) / classes.Length),
            priority = random.Next(3),
            entry = Sometimes(0.3, () => Pick(stations)),
            service = Sometimes(0.15, () => Time(1)),
            patience = Sometimes(0.1, () => Time(2)),
        };

    private object Arrivals(double rate)
    {
        object batch = Sometimes(0.25, () => Pick<object>(
                2,
                new { type = "geometric", p = 0.6 },
                new
                {
                    type = "discreteUniform",
                    min = 0,
                    max = 3,
                }
            ));
        object varying = Sometimes(0.5, () => Pick<object>(
                new
                {
                    type = "steps",
                    times = new[] { 0, 2, 5 },
                    values = new[] { 2 * rate, 0, rate },
                    period = Pick<int?>(8, null),
                },
                new
                {
                    type = "linear",
                    times = new[] { 0, 4 },
                    values = new[] { 0, rate },
                    period = Pick<int?>(8, null),
                },
                new
                {
                    type = "sine",
                    mean = rate,
                    amplitude = rate,
                    period = 8,
                }
            ));
        object rateFactor = isSteady ? null : Sometimes(0.2, () => new
                {
                    type = "uniform",
                    min = 0.5,
                    max = 1.5,
                });
        return Sometimes(0.7, () => random.Next(isSteady ? 4 : 5) switch
            {
                0 or 1 => new
                {
                    type = "renewal",
                    interarrival = Time(1 / rate),
                    batch,
                },
                2 => new
                {
                    type = "markovModulated",
                    rates = new[] { 0, 2 * rate },
                    switching = new double[][] { [0, 0.5], [0.5, 0] },
                    batch,
                },
                3 => new
                {
                    type = "population",
                    size = random.Next(1, 6),
                    think = Time(Continues ? 40 : 3),
                },
                _ => (object)
                    new
                    {
                        type = "trace",
                        times = Enumerable.Range(0, 40).Select(_ => random.Next(50) / 2.0).Order().ToArray(),
                        batch,
                    },
            })
            ?? new
            {
                type = "poisson",
                rate = varying ?? rate,
                method = Sometimes(0.5, () => Pick("thinning", "orderStatistics")),
                rateFactor,
                batch,
            };
    }

    private object Station()
    {
        string discipline = Sometimes(0.7, () =>
            Pick([.. ScenarioVocabulary.Default.Disciplines.Except(["roundRobin"])])
        );
        string dispatch = Sometimes(0.3, () => Pick([.. ScenarioVocabulary.Default.DispatchRules]));
        int? waitingRoom = Sometimes<int?>(0.25, () => random.Next(3));
        return new
        {
            service = Sometimes(0.3, () =>
                new { byClass = classes.ToDictionary(name => name, _ => Time(Pick(0.5, 1))) }
            ) ?? Time(Pick(0.5, 1, 1.5)),
            servers = (dispatch is null ? Sometimes(0.4, Staffing) : null) ?? random.Next(1, 4),
            waitingRoom,
            capacity = waitingRoom is null ? Sometimes<int?>(0.3, () => random.Next(3, 6)) : null,
            discipline,
            dispatch,
            patience = discipline == "ps" ? null : Sometimes(0.3, () => Pick(0, Time(1), Time(2))),
            wrapUp = discipline == "ps" ? null : Sometimes(0.25, () => Pick(0.5, 0.5, Time(0.5))),
            balking = Sometimes(0.15, () => new[] { Pick(0, 0.1), 0.2, Pick(0.5, 1) }),
            whenFull = Pick("lose", "block"),
            next = Sometimes(0.3, () => new { byClass = classes.ToDictionary(name => name, _ => Routes()) })
                ?? (stations.Length > 1 ? Routes() : Sometimes(0.2, Routes)),
        };
    }

    private object Staffing() =>
        random.Next(5) == 0
            ? "infinite"
            : new
            {
                times = new[] { 0, 2.5, 6 },
                counts = new[] { random.Next(4), random.Next(4), random.Next(1, 4) },
                period = Pick<int?>(8, null),
                atShiftEnd = Pick("finish", "interrupt"),
            };

    private object Routes() =>
        stations.ToDictionary(
            name => name,
            _ => Pick(0, 0.6 / stations.Length, 0.9 / stations.Length) * (stations.Length > 1 ? 1 : 0.4)
        );

    private object Time(double mean) =>
        Sometimes(0.2, () => Pick<object>(
                new { type = "sequence", values = new[] { mean, 2 * mean, 0, mean } },
                new
                {
                    type = "exponential",
                    mean,
                    autocorrelation = 0.5,
                },
                new
                {
                    type = "exponential",
                    mean,
                    method = "ziggurat",
                }
            ))
        ?? Pick<object>(
            mean,
            new
            {
                type = "discrete",
                values = new[] { 0, mean, 2 * mean },
                probabilities = new[] { 0.25, 0.5, 0.25 },
            },
            new { type = "exponential", mean },
            new { type = "exponential", mean },
            new
            {
                type = "uniform",
                min = 0,
                max = 2 * mean,
            },
            new
            {
                type = "lognormal",
                mean,
                sd = mean / 2,
            }
        );
}
