using QueueSim.Numerics.Statistics;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>Grows an experiment until its interval is narrow enough and can be trusted.</summary>
internal static class Stopping
{
    private const int FirstRuns = 2000;

    // About fifty events, for a rare one. With fewer, a run that has missed the large outputs looks precise, and would
    // stop.
    private const int LeastFreedom = 100;

    // Rounding limits the interval of a method that has removed all the variance.
    private const double Rounding = 1e-14;

    public static MonteCarloResult Run(Design design, Experiment experiment)
    {
        Require.Check(
            experiment.Confidence is > 0 and < 1,
            experiment.Confidence,
            nameof(experiment.Confidence),
            "between 0 and 1"
        );
        Require.NotNegative(experiment.Precision, nameof(experiment.Precision));
        Require.NotNegative(experiment.AbsolutePrecision, nameof(experiment.AbsolutePrecision));
        int most = Require.AtLeast(experiment.Runs ?? experiment.MaxRuns, 10, "The number of runs");
        for (int size = experiment.Runs ?? Math.Min(FirstRuns, most); ; )
        {
            design.Extend(size);
            var (value, error, plainVariance) = design.Summarise();
            var interval = ConfidenceInterval.Around(value, error, experiment.Confidence);
            double target = Math.Max(experiment.Precision * Math.Abs(value), experiment.AbsolutePrecision);
            bool trusted =
                error.StandardError > 0 && error.DegreesOfFreedom >= Math.Min(LeastFreedom, design.Runs / 20);
            bool done = trusted && (interval.HalfWidth <= target || experiment.Runs is not null);
            if (done || size >= most)
            {
                // No variation is not "± 0": outputs of another value may just be rarer than one in so many runs.
                double slack =
                    error.StandardError > 0
                        ? Rounding * Math.Abs(value)
                        : -2 * Math.Log((1 - experiment.Confidence) / 2) / design.Runs * Math.Max(1, Math.Abs(value));
                return new MonteCarloResult
                {
                    Value = value,
                    StandardError = error.StandardError,
                    Lower = interval.Lower - slack,
                    Upper = interval.Upper + slack,
                    Runs = design.Runs,
                    VarianceRatio =
                        error.StandardError > 0
                            ? plainVariance / error.StandardError / error.StandardError / design.Runs
                            : null,
                    Warning =
                        done ? null
                        : error.StandardError == 0
                            ? "The runs showed no variation. The interval allows for unseen outputs up to "
                                + "about 1, or the estimate's size, away."
                        : !trusted
                            ? "A few runs carry the estimate, so the interval may be too narrow. "
                                + "The event is rare, or the outputs or weights have a heavy tail."
                        : $"The precision was not reached in {design.Runs} runs. "
                            + "Raise MaxRuns or, for a value near 0, set AbsolutePrecision.",
                };
            }

            double growth = trusted && target > 0 ? 1.1 * Math.Pow(interval.HalfWidth / target, 2) : 4;
            size = (int)Math.Min(most, Math.Max(size, design.Runs) * Math.Clamp(growth, 1.5, 8));
        }
    }
}
