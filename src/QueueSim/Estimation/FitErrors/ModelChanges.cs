using QueueSim.Model;

namespace QueueSim.Estimation.FitErrors;

/// <summary>Makes a model that differs from another in one input.</summary>
internal static class ModelChanges
{
    /// <summary>What the uses of one law have in common. Each has its own mixture of a schedule's laws.</summary>
    public static object KeyOf(Law law) => (object?)law.ByTime?.Values ?? law;

    public static Law Narrowed(Law law, double factor) => law.Scaled(factor, (1 - factor) * law.Distribution.Mean);

    public static QueueModel WithArrivals(QueueModel model, int cls, Func<Arrivals, Arrivals> change) =>
        model with
        {
            Classes =
            [
                .. model.Classes.Select((each, i) => i == cls ? each with { Arrivals = change(each.Arrivals!) } : each),
            ],
        };

    /// <summary>Changes a law, or each of its stretches, wherever the model uses it.</summary>
    public static QueueModel WithLaw(QueueModel model, Law target, Func<Law, int, Law> change)
    {
        Law changed = target.ByTime is { } schedule
            ? (schedule with { Values = [.. schedule.Values.Select(change)] }).ToLaw()
            : change(target, 0);
        Law? Swap(Law? law) => law is not null && ReferenceEquals(KeyOf(law), KeyOf(target)) ? changed : law;
        Treatment Swapped(Treatment each) =>
            each with
            {
                Service = Swap(each.Service)!,
                Patience = Swap(each.Patience),
            };
        return model with
        {
            Stations =
            [
                .. model.Stations.Select(each =>
                    each with
                    {
                        WrapUp = Swap(each.WrapUp),
                        ByClass = [.. each.ByClass.Select(Swapped)],
                    }
                ),
            ],
        };
    }
}
