using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Sweeps;

/// <summary>Runs a scenario at each point of a grid.</summary>
internal sealed class Sweep(Simulator simulator, ScenarioDocument document, SweepGrid grid)
{
    private readonly ScenarioVocabulary vocabulary = new(simulator.DisciplineNames, simulator.DispatchNames);

    public ScenarioDocument Document => document;

    public SweepGrid Grid => grid;

    /// <summary>The data files that any point reads.</summary>
    public IReadOnlyList<string> DataFiles()
    {
        var files = new SortedSet<string>(StringComparer.Ordinal);
        for (int point = 0; point < grid.Count; point++)
        {
            try
            {
                files.UnionWith(DocumentAt(point).DataFiles);
            }
            catch (InputException)
            {
                // The point will be refused in its turn.
            }
        }

        return [.. files];
    }

    /// <summary>The first point's problem if no point can be run, as when a path is misspelt; otherwise null.</summary>
    public InputException? ProblemOfEveryPoint()
    {
        InputException? first = null;
        for (int point = 0; point < grid.Count; point++)
        {
            try
            {
                At(point, simulator.Validate);
                return null;
            }
            catch (InputException problem)
            {
                first ??= problem;
            }
        }

        return first;
    }

    /// <summary>Runs those of some points that are not done already, and reports progress as each ends.</summary>
    /// <param name="wanted">The points.</param>
    /// <param name="done">Those of them that need not be run.</param>
    /// <param name="options">Threads, cancellation and progress.</param>
    /// <param name="keep">Given each point that ran to its end, from any thread.</param>
    public SweepResult Run(
        IReadOnlyList<int> wanted,
        IEnumerable<SweepPoint> done,
        RunOptions options,
        Action<SweepPoint>? keep = null
    )
    {
        List<SweepPoint> points = [.. done];
        long customers = 0;
        void Report() =>
            options.Progress?.Report(
                new(customers, (double)points.Count / Math.Max(1, wanted.Count))
                {
                    Stage = FormattableString.Invariant(
                        $"{points.Count:N0} of {wanted.Count:N0} point{(wanted.Count == 1 ? "" : "s")}"
                    ),
                }
            );

        Report();
        RunEach([.. wanted.Except(points.Select(point => point.Index))], options with { Progress = null }, point =>
        {
            if (point.IsFinished)
            {
                keep?.Invoke(point);
            }

            lock (points)
            {
                points.Add(point);
                customers += point.Result?.Customers ?? 0;
                Report();
            }
        });
        return new(grid, [.. points.OrderBy(point => point.Index)]);
    }

    /// <summary>
    /// Runs some points, several at a time, and hands each to <paramref name="done"/> as it ends, from any thread.
    /// After a cancellation, or an exception from <paramref name="done"/>, those under way are cut short and no more
    /// begin.
    /// </summary>
    private void RunEach(List<int> points, RunOptions options, Action<SweepPoint> done)
    {
        // Whole points share the cores better than the parts of one point do.
        int workers = Math.Clamp(points.Count, 1, options.Threads);
        var waiting = new ConcurrentQueue<int>(points);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        ExceptionDispatchInfo? failure = null;

        void Work(int worker)
        {
            try
            {
                RunOptions share = options with
                {
                    Threads = (options.Threads + worker) / workers,
                    Cancellation = stop.Token,
                };
                while (!stop.IsCancellationRequested && waiting.TryDequeue(out int point))
                {
                    done(RunPoint(point, share));
                }
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested) { }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }

        List<Thread> others = [.. Enumerable.Range(1, workers - 1).Select(worker => new Thread(() => Work(worker)))];
        others.ForEach(thread => thread.Start());
        Work(0);
        others.ForEach(thread => thread.Join());
        failure?.Throw();
    }

    private SweepPoint RunPoint(int point, RunOptions options)
    {
        try
        {
            return At(point, scenario => new SweepPoint(point, simulator.Run(scenario, options), null)
            {
                Start = scenario.Start,
            });
        }
        catch (InputException refusal)
        {
            // Without folders, so that the message is the same wherever the sweep was started from.
            return new SweepPoint(
                point,
                null,
                string.Join(
                    '\n',
                    refusal.Problems.Select(problem => problem with { File = Path.GetFileName(problem.File) })
                )
            );
        }
    }

    private T At<T>(int point, Func<Scenario, T> work)
    {
        ScenarioDocument varied = DocumentAt(point);
        Scenario scenario = varied.Read(vocabulary);
        try
        {
            return work(scenario);
        }
        catch (InputException error)
        {
            throw varied.Locate(error);
        }
    }

    private ScenarioDocument DocumentAt(int point) =>
        grid.ValuesAt(point)
            .Zip(grid.Axes)
            .Aggregate(document, (varied, next) => varied.With(next.Second.Path, next.First.Json));
}
