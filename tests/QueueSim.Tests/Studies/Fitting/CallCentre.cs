using System.Globalization;
using System.Text;
using MathNet.Numerics.Distributions;

namespace QueueSim.Tests.Studies.Fitting;

/// <summary>
/// Makes the log of a known call centre, open from 08:00 to 16:00, and shares no code with the simulator. All times are
/// in seconds.
/// </summary>
internal sealed class CallCentre(Random random)
{
    public const double Hour = 3600;

    public int Days { get; init; } = 10;

    public double CallsAnHour { get; init; } = 70;

    public int Agents { get; init; } = 5;

    /// <summary>The talk time, by whether the caller is a member and the hour of the day.</summary>
    public Func<bool, double, double> Talk { get; init; } = (_, _) => Gamma.Sample(random, 2, 2 / 180.0);

    public Func<bool, double> Patience { get; init; } = _ => Exponential.Sample(random, 1 / 200.0);

    public Func<double> WrapUp { get; init; } = () => 0;

    public bool MembersGoFirst { get; init; }

    /// <summary>Whether each agent is away for 40 minutes, in turn from 11:00.</summary>
    public bool HasBreaks { get; init; }

    public string Log()
    {
        var text = new StringBuilder("date,time,kind,wait,talk,result,agent\n");
        for (int day = 0; day < Days; day++)
        {
            List<(double At, bool IsMember, double Limit)> calls = [];
            for (double at = 8 * Hour; (at += Exponential.Sample(random, CallsAnHour / Hour)) < 16 * Hour; )
            {
                bool isMember = random.NextDouble() < 0.3;
                calls.Add((at, isMember, Patience(isMember)));
            }

            void Write((double At, bool IsMember, double Limit) call, double wait, double talk, int? agent) =>
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"{new DateOnly(2026, 3, 2).AddDays(day):yyMMdd},{TimeSpan.FromSeconds((int)call.At)},"
                        + $"{(call.IsMember ? "member" : "other")},{Math.Ceiling(wait)},{Math.Round(talk)},"
                        + $"{(agent is null ? "HANG,nobody" : $"OK,A{agent}")}\n"
                );
            var free = new double[Agents];
            bool[] hasRested = [.. free.Select(_ => !HasBreaks)];
            while (calls.Count > 0)
            {
                int agent = Array.IndexOf(free, free.Min());
                double now = Math.Max(free[agent], calls[0].At);
                if (!hasRested[agent] && now > 11 * Hour + 2400 * agent)
                {
                    (hasRested[agent], free[agent]) = (true, now + 2400);
                    continue;
                }

                int next = MembersGoFirst ? Math.Max(0, calls.FindIndex(call => call.IsMember && call.At <= now)) : 0;
                var call = calls[next];
                calls.RemoveAt(next);
                if (now - call.At > call.Limit)
                {
                    Write(call, call.Limit, 0, null);
                    continue;
                }

                double talk = Talk(call.IsMember, call.At / Hour);
                Write(call, now - call.At, talk, agent);
                free[agent] = now + talk + WrapUp();
            }
        }

        return text.ToString();
    }
}
