using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A retry, with the station to which it leads still to be looked up.</summary>
internal sealed record NamedRetry(Retry Retry, Field? At);

/// <summary>The keys of a station that say when a customer gives up, tries again or changes lines.</summary>
internal static class FlowFormat
{
    private static readonly Shape Retry = Shape.Named("retry", () => new Form(
            Key.Required("delay", LawFormat.Time, "The distribution of the time until it comes back."),
            new("probability", Scalars.Probability, "The chance that it comes back, each time. Default: 1."),
            new(
                "attempts",
                Scalars.Whole(1, Limits.Attempts),
                "The most tries here, the first included. Default: no limit."
            )
            {
                Mistaken = ["maxAttempts", "tries", "retries", "max"],
            },
            new("backoff", Scalars.Number(new(1)), "Each delay is this many times the one before. Default: 1."),
            new("at", Names.Station, "The station to which it comes back. Default: this one.")
        ).Build(retry => new NamedRetry(
            new(retry.Get<Law>("delay"))
            {
                Probability = retry.Optional<double>("probability") ?? 1,
                Attempts = (int?)retry.Optional<long>("attempts"),
                Backoff = retry.Optional<double>("backoff") ?? 1,
            },
            retry.Find<Field>("at")
        )));

    public static Key[] StationKeys { get; } =
    [
        new("retry", Retry.OrNull(), "How one who is lost or abandons here comes back.")
        {
            Mistaken = ["redial", "retrial"],
        },
        new(
            "timeout",
            LawFormat.Time.OrNull(),
            "The distribution of how long after it came one abandons, unless its service has ended."
        )
        {
            Mistaken = ["deadline"],
        },
        new(
            "afterTimeout",
            Scalars.Word("cancel", "finish"),
            "Whether the work of one who times out is dropped (cancel, the default) or done all the same (finish)."
        ),
        new(
            "jockeying",
            Scalars.Switch,
            "With a line for each server: the last of a line moves to one that is two shorter."
        ),
    ];
}
