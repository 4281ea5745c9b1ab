using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Forks whose copies could fill the memory.</summary>
internal static class ForkCheck
{
    public const int MostCopies = 10_000;

    public static void Check(QueueModel model, Findings findings)
    {
        if (Copies(model) is > MostCopies and var copies)
        {
            int station = model
                .Stations.TakeWhile(each => each.ByClass.All(treatment => treatment.NextFork is null))
                .Count();
            findings.Refuse(
                station < model.Stations.Count ? findings.StationKey(station, "next") : findings.ClassKey(0, "entry"),
                double.IsFinite(copies)
                    ? $"One customer could have {Findings.Number(copies)} copies at once, and the limit is "
                        + $"{Findings.Number(MostCopies)}. Give fewer branches."
                    : $"Forks lie more than {Moves.MostForkDepth} deep within each other, or a copy can come to "
                        + "its own fork again and multiply for ever. "
                        + "Let each branch end, and go on from the fork's join."
            );
        }
    }

    /// <summary>The most places in memory that one customer takes: itself, its copies, and their timeouts.</summary>
    public static double JobsPerCustomer(QueueModel model) =>
        (1 + Copies(model)) * (ModelFeatures.Of(model).HasAny(Features.Timeouts) ? 2 : 1);

    /// <summary>The most that one customer can have at once; infinite if they are nested too deep.</summary>
    private static double Copies(QueueModel model)
    {
        if (!ModelFeatures.Of(model).HasAny(Features.Forks))
        {
            return 0;
        }

        Dictionary<(Stop, int), double> known = [];
        double Within(IEnumerable<Move> moves, int depth) =>
            moves.Where(move => move.IsCopy).Sum(move => 1 + From(move.To, depth + 1));
        double From(Stop start, int depth)
        {
            if (depth > Moves.MostForkDepth)
            {
                return double.PositiveInfinity;
            }

            if (!known.TryGetValue((start, depth), out double most))
            {
                known[(start, depth)] = most = Moves
                    .Reach(model, [start])
                    .Max(stop => Within(Moves.From(model, stop), depth));
            }

            return most;
        }

        return model
            .Classes.Select((_, cls) => Moves.In(model, cls))
            .Max(ways =>
                ways.Where(move => !move.IsCopy).Select(move => From(move.To, 0)).Append(Within(ways, 0)).Max()
            );
    }
}
