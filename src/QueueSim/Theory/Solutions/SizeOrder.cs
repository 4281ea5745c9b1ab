using QueueSim.Numerics.Distributions;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// The mean wait in M/G/1 under sjf and ljf (Phipps) and srpt (Schrage and Miller). Integrated by parts, each formula
/// is ∫ g(x)/x² dx, where g needs only ρ(x), the load of the jobs up to size x, and E min(S, x)². That form holds for
/// laws with atoms too.
/// </summary>
internal sealed class SizeOrder(Distribution service, double rate)
{
    private const double Tolerance = 1e-11;
    private const double ShortestStep = 1e-11;
    private const int MostSteps = 20_000;

    private readonly double mean = service.Mean;
    private readonly double load = rate * service.Mean;

    private readonly double smallest = Smallest(service);

    /// <summary>The share of jobs above the smallest size.</summary>
    private readonly double larger = service.Survival(Smallest(service));

    public double? MeanWait(string discipline)
    {
        double residual = rate * service.Moment(2) / 2;
        Func<double, double, double> g = discipline switch
        {
            "sjf" => (below, _) => residual * below / (rate * (1 - below)),
            "ljf" => (below, _) => residual * below / (rate * (1 - load) * (1 - load + below)),
            _ => (below, square) => square * below / (2 * (1 - below)),
        };
        if (
            !(mean > 0)
            || (discipline != "srpt" && !double.IsFinite(residual))
            || (service.IsDiscrete ? OverAtoms(g) : OverPanels(g)) is not { } end
        )
        {
            return null;
        }

        // Beyond the last size all the load is in; only srpt's square still grows.
        return end.Integral
            + g(load, end.Square) / end.Size
            + (discipline == "srpt" ? service.ExpectedExcess(end.Size) * load / (1 - load) : 0);
    }

    /// <summary>Smaller jobs count as being of this size.</summary>
    private static double Smallest(Distribution service) => Math.Max(service.Minimum, 1e-12 * service.Mean);

    /// <summary>
    /// Between two atoms the load stays the same and the square is a quadratic, so each stretch is exact.
    /// </summary>
    private State? OverAtoms(Func<double, double, double> g)
    {
        var at = Start();
        for (int step = 0; step < MostSteps; step++)
        {
            double above = service.Survival(at.Size);
            double next =
                above > 1e-15 ? service.SurvivalQuantile(above * (1 - 1e-9) - (above > 1e-12 ? 1e-14 : 0)) : at.Size;
            if (!(next > at.Size))
            {
                return above < 1e-12 ? at : null;
            }

            double below = LoadUpTo(at, above),
                width = next - at.Size;
            double flat = g(below, at.Square - above * at.Size * at.Size),
                growing = g(below, above) - g(below, 0);
            at = new(
                next,
                at.Shortfall + width * (larger - above),
                at.Capped + width * above,
                at.Square + above * width * (next + at.Size),
                at.Integral + flat * width / (at.Size * next) + growing * width
            );
        }

        return null;
    }

    /// <summary>
    /// Runge–Kutta steps in the logarithm of the size, halved until they agree with two half steps. They see every
    /// jump, since they look at their ends.
    /// </summary>
    private State? OverPanels(Func<double, double, double> g)
    {
        var at = Start();
        double width = 0.01,
            scale = g(load, mean * mean) / mean * (1 - load);
        for (int step = 0; step < MostSteps; step++)
        {
            if (at.Size >= service.Maximum || (at.Size > mean && service.ExpectedExcess(at.Size) < Tolerance * mean))
            {
                return at;
            }

            State whole = Step(at, width, g),
                halves = Step(Step(at, width / 2, g), width / 2, g);
            double error =
                Math.Abs(halves.Integral - whole.Integral) / (scale + halves.Integral)
                + Math.Abs(halves.Capped - whole.Capped) / mean
                + Math.Abs(halves.Square - whole.Square) / (mean * mean + halves.Square);
            if (error < Tolerance || width <= ShortestStep)
            {
                at = halves;
            }

            width = Math.Clamp(width * Math.Clamp(0.8 * Math.Pow(Tolerance / error, 0.2), 0.25, 2), ShortestStep, 0.5);
        }

        return null;
    }

    private State Start() => new(smallest, 0, smallest, smallest * smallest, 0);

    private State Step(State from, double width, Func<double, double, double> g)
    {
        double middle = from.Size * Math.Exp(width / 2),
            end = from.Size * Math.Exp(width),
            aboveMiddle = service.Survival(middle);
        State first = Slope(from, service.Survival(from.Size));
        State second = Slope(from.Move(first, width / 2, middle), aboveMiddle);
        State third = Slope(from.Move(second, width / 2, middle), aboveMiddle);
        State fourth = Slope(from.Move(third, width, end), service.Survival(end));
        return from.Move(first, width / 6, end)
            .Move(second, width / 3, end)
            .Move(third, width / 3, end)
            .Move(fourth, width / 6, end);

        State Slope(State at, double above)
        {
            double x = at.Size;
            return new(x, x * (larger - above), x * above, 2 * x * x * above, g(LoadUpTo(at, above), at.Square) / x);
        }
    }

    /// <summary>ρ(x), in whichever form does not cancel.</summary>
    private double LoadUpTo(State at, double above) =>
        Math.Clamp(
            rate
                * (
                    above > larger / 2
                        ? smallest * (1 - larger) + at.Size * (larger - above) - at.Shortfall
                        : at.Capped - at.Size * above
                ),
            0,
            load
        );

    /// <summary>
    /// At a size x: E max(x − S, 0) over the larger jobs, E min(S, x), E min(S, x)², and the integral so far.
    /// </summary>
    private readonly record struct State(double Size, double Shortfall, double Capped, double Square, double Integral)
    {
        public State Move(State slope, double by, double size) =>
            new(
                size,
                Shortfall + by * slope.Shortfall,
                Capped + by * slope.Capped,
                Square + by * slope.Square,
                Integral + by * slope.Integral
            );
    }
}
