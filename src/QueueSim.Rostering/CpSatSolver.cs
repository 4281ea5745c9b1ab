using System.Runtime.CompilerServices;
using Google.OrTools.Sat;
using QueueSim.Model;
using QueueSim.Studies.Rosters;

namespace QueueSim.Rostering;

/// <summary>
/// Solves rosters with CP-SAT. Its work is limited in its own deterministic time, never by the clock, so the seed
/// decides the answer. Once cancelled, it gives the first roster that it has.
/// </summary>
internal sealed class CpSatSolver : IRosterSolver
{
    // A covering's linear programme is nearly tight, so it is solved whole and at once. One worker keeps the answer the
    // same on any machine, and here does better for its time than the solver's portfolio.
    private const string Common =
        "num_workers:1 linearization_level:2 add_lp_constraints_lazily:false root_lp_iterations:100000 "
        + "cp_model_probing_level:0 symmetry_level:0 catch_sigint_signal:false";
    private const string Dive = "search_branching:LP_SEARCH cut_level:0";

    // A roster with so few placements gets the work to be proven the cheapest. A larger one need only come near its
    // bound.
    private const int FewPlacements = 200;
    private const double Gap = 0.005;
    private const double GapOfWindows = 0.008;

    // In deterministic time, whose unit is one to two seconds.
    private const double DiveWork = 1;
    private const double ProofWork = 4;
    private const double WindowWork = 0.15;
    private const double MostWork = 12;

    // A search's trials get this share of the work.
    private const double TrialShare = 0.15;

    private readonly int seed;
    private readonly CancellationToken cancellation;

    /// <exception cref="InputException">The solver's native code cannot be loaded.</exception>
    public CpSatSolver(long seed, CancellationToken cancellation)
    {
        (this.seed, this.cancellation) = (seed.GetHashCode() & int.MaxValue, cancellation);
        try
        {
            Load();
        }
        catch (Exception error)
            when (error
                    is TypeInitializationException
                        or DllNotFoundException
                        or BadImageFormatException
                        or FileNotFoundException
            )
        {
            throw new InputException(
                "roster needs the native library of Google OR-Tools (google-ortools-native), which is missing "
                    + "from this "
                    + "installation or does not load on "
                    + $"{System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier}. "
                    + "Pack and install QueueSim on this platform; OR-Tools is built for Windows x64, and for Linux "
                    + "with glibc and macOS on x64 and Arm. The other commands do not need it."
            );
        }
    }

    public Roster? Solve(ShiftTable table, CoverProblem problem)
    {
        var model = new RosterModel(table, [.. problem.Levels.Select(levels => levels[^1])]);
        model.Require(problem);
        double share = problem.IsATrial ? TrialShare : 1;
        bool isSmall = table.Placements.Length <= FewPlacements;
        var best = Run(model, null, isSmall ? WindowWork : DiveWork, isSmall ? 0 : Gap, Dive);
        bool IsDone(double gap) =>
            best.IsImpossible
            || (
                best.Roster is { } found
                && (cancellation.IsCancellationRequested || found.LowerBound >= found.Cost * (1 - gap))
            );
        if (!IsDone(isSmall ? 0 : Gap))
        {
            double work = best.Roster is null ? MostWork : share * (isSmall ? ProofWork : DiveWork);
            best = Better(best, Run(model, best.Roster, work, isSmall ? 0 : Gap), isBound: true);
        }

        // A long horizon is improved a stretch at a time, with the shifts that start elsewhere held as they are.
        int length = table.Lengths.Max(),
            count = table.Grid.Count;
        double spent = 0;
        for (
            int from = 0, idle = 0;
            count > 3 * length
                && best.Roster is not null
                && !IsDone(GapOfWindows)
                && idle * length < 2 * count
                && spent < share * MostWork;
            from += length
        )
        {
            int first = from % count;
            model.Hold(best.Roster, placement => (placement.Start - first + count) % count >= 2 * length);
            var next = Run(model, best.Roster, WindowWork, gap: 0, idle % 2 == 0 ? Dive : "");
            (idle, spent) = (next.Roster?.Cost < best.Roster.Cost ? 0 : idle + 1, spent + next.Work);
            best = Better(best, next, isBound: false);
        }

        return best.Roster;
    }

    public Roster Nearest(ShiftTable table, IReadOnlyList<int> needs)
    {
        var model = new RosterModel(table, needs);
        model.Approach(needs);
        return Run(model, null, ProofWork, gap: 0).Roster ?? new(table, []);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Load() => new SolveWrapper().Dispose();

    /// <summary>The cheaper roster, with the higher bound if the second's is one on the whole problem.</summary>
    private static Outcome Better(Outcome first, Outcome second, bool isBound)
    {
        if (first.Roster is not { } one || second.Roster is not { } other)
        {
            return first.Roster is null ? second : first;
        }

        var cheaper = other.Cost <= one.Cost ? other : one;
        double bound = Math.Min(cheaper.Cost, Math.Max(one.LowerBound, isBound ? other.LowerBound : 0));
        return second with { Roster = new(cheaper.Table, cheaper.Rows) { LowerBound = bound } };
    }

    private Outcome Run(RosterModel model, Roster? hint, double work, double gap, string search = "")
    {
        bool isHurried = cancellation.IsCancellationRequested;
        using var solver = new CpSolver
        {
            StringParameters =
                FormattableString.Invariant(
                    $"{Common} {search} random_seed:{seed} max_deterministic_time:{work} relative_gap_limit:{gap} "
                ) + (isHurried ? "stop_after_first_solution:true" : ""),
        };
        model.StartFrom(hint);
        CpSolverStatus status;
        using (isHurried ? default : cancellation.Register(solver.StopSearch))
        {
            status = solver.Solve(model.Model);
        }

        return status == CpSolverStatus.ModelInvalid
            ? throw new InvalidOperationException(model.Model.Validate())
            : new(
                status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? model.Read(solver) : null,
                status == CpSolverStatus.Infeasible,
                solver.Response!.DeterministicTime
            );
    }

    private sealed record Outcome(Roster? Roster, bool IsImpossible, double Work);
}
