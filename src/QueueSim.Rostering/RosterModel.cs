using Google.OrTools.Sat;
using QueueSim.Studies.Rosters;

namespace QueueSim.Rostering;

/// <summary>
/// A roster as an integer programme: a count for each placement of a shift, and for each of its breaks a count in each
/// slot. Listing every pattern of breaks instead would multiply their numbers.
/// </summary>
internal sealed class RosterModel
{
    // The dearest shift, and the largest gain of a requirement, become whole numbers of at least this size.
    private const double CostUnits = 1e6;
    private const double GainUnits = 1e4;

    private const double Rounding = 1e-6;

    private readonly ShiftTable table;
    private readonly IReadOnlyList<int> most;
    private readonly IntVar[] counts;
    private readonly long[] limits;
    private readonly IntVar[][][] breaks;
    private readonly LinearExprBuilder[] people;
    private readonly List<(BoolVar Reached, int Interval, int Servers)> steps = [];
    private readonly double scale;

    /// <summary>No interval has a use for more than its most servers.</summary>
    public RosterModel(ShiftTable table, IReadOnlyList<int> most)
    {
        (this.table, this.most) = (table, most);
        scale = Math.Pow(10, Math.Ceiling(Math.Log10(CostUnits / table.Costs.Max())));
        people = [.. most.Select(_ => LinearExpr.NewBuilder())];
        counts = new IntVar[table.Placements.Length];
        limits = new long[counts.Length];
        breaks = new IntVar[counts.Length][][];
        foreach (var (index, (kind, start)) in table.Placements.Index())
        {
            // Those on a break need others to stand in.
            int[] covered = [.. Enumerable.Range(0, table.Lengths[kind]).Select(offset => table.At(start, offset))];
            long limit = limits[index] = Math.Min(
                (1L + table.Slots[kind].Length) * table.PeopleFor(covered.Max(interval => most[interval])),
                table.Kinds[kind].Most ?? long.MaxValue
            );
            counts[index] = Model.NewIntVar(0, limit, "");
            Array.ForEach(covered, interval => people[interval].Add(counts[index]));
            breaks[index] = [.. table.Slots[kind].Select(slots => AddBreak(counts[index], limit, slots, covered))];
            KeepInOrder(table.Slots[kind], breaks[index]);
        }

        foreach (
            var day in table.Placements.Index().GroupBy(each => (each.Item.Kind, table.LimitedDayOf(each.Item.Start)))
        )
        {
            if (table.Kinds[day.Key.Kind].Most is { } limit)
            {
                Model.Add(LinearExpr.Sum(day.Select(each => counts[each.Index])) <= limit);
            }
        }
    }

    public CpModel Model { get; } = new();

    // Rounded down, so that a bound on it is a bound on the cost.
    private LinearExpr Cost =>
        LinearExpr.WeightedSum(
            counts,
            table.Placements.Select(each => Math.Max(1, (long)(table.Costs[each.Kind] * scale + Rounding)))
        );

    public void Require(CoverProblem problem)
    {
        var reached = new BoolVar[problem.Levels.Count][];
        foreach (var (interval, levels) in problem.Levels.Index())
        {
            reached[interval] = new BoolVar[levels.Length];
            var needed = LinearExpr.NewBuilder().Add(table.PeopleFor(levels[0]));
            for (int level = 1; level < levels.Length; level++)
            {
                var step = reached[interval][level] = Model.NewBoolVar("");
                steps.Add((step, interval, levels[level]));
                needed.AddTerm((LinearExpr)step, table.PeopleFor(levels[level]) - table.PeopleFor(levels[level - 1]));
                if (level > 1)
                {
                    Model.AddImplication(step, reached[interval][level - 1]);
                }
            }

            Model.Add(people[interval] >= needed);
        }

        foreach (var (gains, atLeast) in problem.Requirements)
        {
            double units =
                GainUnits
                / gains.Select(gain => gain.Gain).Append(double.Epsilon * GainUnits).Append(atLeast / GainUnits).Max();
            long[] whole = [.. gains.Select(gain => (long)Math.Ceiling(gain.Gain * units))];
            var sum = LinearExpr.WeightedSum(
                gains.Select(gain => (LinearExpr)reached[gain.Interval][gain.Level]),
                whole
            );

            // What no roster in reach could make up is asked for as far as it goes, and a later problem goes on from
            // there.
            Model.Add(sum >= Math.Min((long)(atLeast * units), whole.Sum()));
        }

        Model.Minimize(Cost);
    }

    /// <summary>Asks for the least shortfall, with as few shifts as that allows.</summary>
    public void Approach(IReadOnlyList<int> needs)
    {
        var shortfall = LinearExpr.NewBuilder();
        foreach (var (interval, need) in needs.Index())
        {
            var missing = Model.NewIntVar(0, table.PeopleFor(need), "");
            Model.Add(people[interval] + missing >= table.PeopleFor(need));
            shortfall.AddTerm(missing, 2);
        }

        Model.Minimize(shortfall + LinearExpr.Sum(counts));
    }

    /// <summary>Fixes the counts of some placements at a roster's, and frees the others.</summary>
    public void Hold(Roster roster, Func<Placement, bool> isHeld)
    {
        var rows = roster.Rows.ToLookup(row => row.Placement);
        foreach (var (index, placement) in table.Placements.Index())
        {
            long count = rows[placement].Sum(row => row.Count);
            var domain = Model.Model.Variables[counts[index].GetIndex()].Domain;
            (domain[0], domain[1]) = isHeld(placement) ? (count, count) : (0, limits[index]);
        }
    }

    public void StartFrom(Roster? roster)
    {
        Model.ClearHints();
        if (roster is null)
        {
            return;
        }

        var rows = roster.Rows.ToLookup(row => row.Placement);
        foreach (var (index, placement) in table.Placements.Index())
        {
            Model.AddHint(counts[index], rows[placement].Sum(row => row.Count));
            foreach (var (each, slots) in table.Slots[placement.Kind].Index().Where(each => each.Item.Length > 1))
            {
                foreach (var (taken, slot) in breaks[index][each].Zip(slots))
                {
                    Model.AddHint(taken, rows[placement].Where(row => row.Breaks[each] == slot).Sum(row => row.Count));
                }
            }
        }

        steps.ForEach(step =>
            Model.AddHint((IntVar)step.Reached, roster.Servers[step.Interval] >= step.Servers ? 1 : 0)
        );
    }

    public Roster Read(CpSolver solver)
    {
        List<RosterRow> rows = [];
        foreach (var (index, placement) in table.Placements.Index().Where(each => solver.Value(counts[each.Index]) > 0))
        {
            // Whoever takes the first break first takes the others first too, which keeps each one's breaks in order.
            long[][] left = [.. breaks[index].Select(slots => slots.Select(taken => solver.Value(taken)).ToArray())];
            for (long count = solver.Value(counts[index]); count > 0; )
            {
                int[] chosen = Array.ConvertAll(left, slots => Array.FindIndex(slots, taken => taken > 0));
                long alike = chosen.Select((slot, each) => left[each][slot]).Append(count).Min();
                rows.Add(
                    new(
                        placement,
                        [.. chosen.Select((slot, each) => table.Slots[placement.Kind][each][slot])],
                        (int)alike
                    )
                );
                count -= alike;
                for (int each = 0; each < chosen.Length; each++)
                {
                    left[each][chosen[each]] -= alike;
                }
            }
        }

        double cost = new Roster(table, rows).Cost;
        bool isProven = solver.BestObjectiveBound >= solver.ObjectiveValue;
        double bound = isProven ? cost : Math.Min(cost, solver.BestObjectiveBound / scale);
        return OpenHours.MoveInto(new(table, rows) { LowerBound = bound }, most);
    }

    private IntVar[] AddBreak(IntVar count, long limit, BreakSlot[] slots, int[] covered)
    {
        IntVar[] taken = slots.Length == 1 ? [count] : [.. slots.Select(_ => Model.NewIntVar(0, limit, ""))];
        if (slots.Length > 1)
        {
            Model.Add(LinearExpr.Sum(taken) == count);
        }

        foreach (var (away, slot) in taken.Zip(slots))
        {
            for (int offset = slot.First; offset < Math.Min(slot.End, covered.Length); offset++)
            {
                people[covered[offset]].AddTerm(away, -1);
            }
        }

        return taken;
    }

    /// <summary>By any time, no more have begun a break than have ended the one before it.</summary>
    private void KeepInOrder(BreakSlot[][] slots, IntVar[][] taken)
    {
        for (int each = 1; each < slots.Length; each++)
        {
            var (earlier, later) = (slots[each - 1], slots[each]);
            foreach (var (index, slot) in later.Index().Where(slot => slot.Item.First < earlier[^1].End))
            {
                Model.Add(
                    LinearExpr.Sum(taken[each].Take(index + 1))
                        <= LinearExpr.Sum(taken[each - 1].Where((_, other) => earlier[other].End <= slot.First))
                );
            }
        }
    }
}
