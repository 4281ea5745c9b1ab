using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>
/// What the records promise but their types cannot: library users build them without the scenario reader.
/// </summary>
internal static class StructureCheck
{
    public static bool IsSound(QueueModel model)
    {
        var findings = new Findings(model);
        Check(model, findings);
        return findings.ProblemCount == 0;
    }

    public static void Check(QueueModel model, Findings findings)
    {
        findings.RefuseIf(model.Classes.Count == 0, "classes", "There is no class of customers. Give at least one.");
        findings.RefuseIf(model.Stations.Count == 0, "stations", "There is no station. Give at least one.");
        findings.RefuseIf(
            model.Classes.DistinctBy(customers => customers.Name).Count() < model.Classes.Count,
            "classes",
            "Two classes have the same name. Give each its own."
        );
        findings.RefuseIf(
            model.Stations.DistinctBy(station => station.Name).Count() < model.Stations.Count,
            "stations",
            "Two stations have the same name. Give each its own."
        );
        findings.RefuseIf(model.Initial < 0, "initial", "The number of initial customers is negative. Give 0 or more.");
        findings.RefuseIf(
            model.Classes is [{ Arrivals: PopulationArrivals members }, ..] && model.Initial > members.Size,
            "initial",
            "The initial customers are members of the population, and there are more of them than its size. "
                + "Lower initial."
        );
        findings.RefuseIf(
            model.Horizon is FirstCustomers { Count: < 1 },
            "horizon.customers",
            "No customer is counted. Give 1 or more."
        );
        findings.RefuseIf(
            model.Horizon is UntilClose close && !IsPositive(close.Time),
            "horizon.time",
            "The closing time must be finite and above 0."
        );
        for (int cls = 0; cls < model.Classes.Count; cls++)
        {
            findings.RefuseIf(
                (uint)model.Classes[cls].Entry >= model.Stations.Count,
                findings.ClassKey(cls, "entry"),
                "The entry is not one of the stations."
            );
            CheckArrivals(model.Classes[cls].Arrivals, findings.ClassKey(cls, "arrivals"), findings);
        }

        for (int station = 0; station < model.Stations.Count; station++)
        {
            CheckStation(model, station, findings);
        }

        ReferenceCheck.Check(model, findings);
        RangeCheck.Check(model, findings);
    }

    /// <summary>False if they are refused.</summary>
    public static bool CheckServers(Servers servers, string key, Findings findings)
    {
        var (times, counts) = servers;
        bool isSound =
            counts.Count > 0
            && times.Count == counts.Count
            && times[0] == 0
            && IsSorted(times)
            && counts.All(count => count >= 0)
            && (servers.Period is not { } period || (IsPositive(period) && period > times[^1]));
        findings.RefuseIf(
            !isSound,
            key,
            "Shifts need times that rise from 0 and end before the period, and for each a count of 0 or more."
        );
        return isSound;
    }

    public static bool IsPositive(double value) => value > 0 && double.IsFinite(value);

    private static void CheckArrivals(Arrivals? arrivals, string key, Findings findings)
    {
        CheckLaw(arrivals?.Batch, key + ".batch", findings);
        findings.RefuseIf(
            arrivals?.Batch is { IsConstant: false, Distribution.IsDiscrete: false },
            key + ".batch",
            "A batch is a whole number of customers. Use a discrete law."
        );
        switch (arrivals)
        {
            case PoissonArrivals poisson:
                CheckLaw(poisson.RateFactor, key + ".rateFactor", findings);
                break;
            case RenewalArrivals renewal:
                CheckLaw(renewal.Gap, key + ".interarrival", findings);
                break;
            case TraceArrivals trace:
                findings.RefuseIf(
                    !IsSorted(trace.Times),
                    key + ".times",
                    "The times must be finite, not negative and in order."
                );
                break;
            case PopulationArrivals members:
                CheckLaw(members.Think, key + ".think", findings);
                findings.RefuseIf(
                    members.Size < 1,
                    key + ".size",
                    "The population is empty. Give a size of 1 or more."
                );
                findings.RefuseIf(
                    members.Batch is not null,
                    key + ".batch",
                    "The members of a population come one by one. Remove batch."
                );
                break;
            case MarkovModulatedArrivals { Rates.Count: var states } modulated:
                bool isSquare =
                    states > 0
                    && modulated.Switching.Count == states
                    && modulated.Switching.All(row => row.Count == states);
                var rates = modulated
                    .Switching.SelectMany((row, from) => row.Where((_, to) => to != from))
                    .Concat(modulated.Rates);
                findings.RefuseIf(
                    !isSquare
                        || !rates.All(rate => rate == 0 || IsPositive(rate))
                        || !double.IsFinite(modulated.SwitchRate()),
                    key + ".switching",
                    "There must be a row and a column for each rate, no negative rate, and a way between the states."
                );
                break;
        }
    }

    private static void CheckStation(QueueModel model, int index, Findings findings)
    {
        var station = model.Stations[index];
        bool hasShifts = CheckServers(station.Servers, Key("servers"), findings);
        findings.RefuseIf(
            station.Capacity < 1,
            Key("capacity"),
            "With no capacity nobody could enter. It includes those in service: give 1 or more."
        );
        findings.RefuseIf(
            hasShifts
                && station.Servers is { IsFixed: true, IsInfinite: false }
                && station.Capacity >= 1
                && station.Capacity < station.Servers.Counts[0],
            Key("capacity"),
            "The capacity is below the number of servers, but it includes those in service. "
                + "Raise it, or give waitingRoom instead."
        );
        findings.RefuseIf(station.WaitingRoom < 0, Key("waitingRoom"), "The waiting room is negative. Give 0 or more.");
        findings.RefuseIf(
            station is { Capacity: not null, WaitingRoom: not null },
            Key("waitingRoom"),
            "Both capacity and waitingRoom are given. Keep one."
        );
        findings.RefuseIf(
            !station.Balking.All(chance => chance is >= 0 and <= 1),
            Key("balking"),
            "Each chance of balking must lie between 0 and 1."
        );
        findings.RefuseIf(
            station.Balking is [1, ..],
            Key("balking"),
            "Everyone balks at the empty queue, so nobody ever joins. Make the first chance less than 1."
        );
        findings.RefuseIf(
            station.ByClass.Count != model.Classes.Count,
            Key("service"),
            "A station needs a service for each class, in the order of the classes."
        );
        CheckLaw(station.WrapUp, Key("wrapUp"), findings);
        foreach (var treatment in station.ByClass)
        {
            CheckLaw(treatment.Service, Key("service"), findings);
            CheckLaw(treatment.Patience, Key("patience"), findings);
            findings.RefuseIf(
                treatment.Next.Any(route => (uint)route.Station >= model.Stations.Count),
                Key("next"),
                "A route leads to no station."
            );
            findings.RefuseIf(
                !treatment.Next.All(route => route.Probability >= 0)
                    || treatment.Next.Sum(route => route.Probability) > 1 + 1e-6,
                Key("next"),
                "The probabilities must not be negative, nor sum to more than 1."
            );
        }

        string Key(string key) => findings.StationKey(index, key);
    }

    public static void CheckLaw(Law? law, string key, Findings findings)
    {
        findings.RefuseIf(
            law?.Distribution.Minimum < 0,
            key,
            "This law can be negative. Make it truncated, with min 0."
        );
        findings.RefuseIf(law?.Sequence is [], key, "The sequence is empty. Give at least one value.");
    }

    private static bool IsSorted(IReadOnlyList<double> times)
    {
        double last = 0;
        return times.All(time => last <= (last = time) && double.IsFinite(time));
    }
}
