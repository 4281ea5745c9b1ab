using System.Globalization;
using System.Text.Json;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Json;

namespace QueueSim.Studies.Sensitivity;

/// <summary>A number of a scenario, and the models that one policy has with other values of it.</summary>
internal sealed class Parameter
{
    // Small enough to stay in any range, and large enough to leave a whole number of any size.
    private const double Nudge = 1e-7;

    private static readonly string[] Factors = ["volume", "multiplyBy", "speedUp"];
    private static readonly string[] OneByDefault = ["servers", "speed", .. Factors];

    private readonly ScenarioDocument document;
    private readonly ScenarioVocabulary vocabulary;
    private readonly int policy;
    private readonly string place;
    private readonly Node? shifts;

    private Parameter(ScenarioDocument document, ScenarioVocabulary vocabulary, int policy, string path, string place)
    {
        (this.document, this.vocabulary, this.policy, Path, this.place) = (document, vocabulary, policy, path, place);
        var (node, stepsLeft) = NodePath.Nearest(document.Root, place);
        shifts = stepsLeft == 0 ? node["counts"] : null;
        Value =
            stepsLeft > 0 ? 1
            : shifts is not null ? double.NaN
            : NumberIn(node, document.Root["timeUnit"]?.Text);
    }

    /// <summary>The path, as --set takes it, without the policy.</summary>
    public string Path { get; }

    /// <summary>In the scenario's unit. Shifts have none.</summary>
    public double Value { get; }

    /// <summary>The size against which a change is large or small.</summary>
    public double Scale =>
        shifts?.Items.Max(count => Units.TryParseNumber(count.Text, out double servers) ? Math.Max(1, servers) : 1)
        ?? (Value == 0 ? 1 : Math.Abs(Value));

    public bool IsWhole { get; private set; }

    /// <summary>The number at a path; null if the policy does not depend on it.</summary>
    /// <exception cref="InputException">There is no number there that can be varied.</exception>
    public static Parameter? At(
        ScenarioDocument document,
        ScenarioVocabulary vocabulary,
        Scenario scenario,
        int policy,
        string path
    )
    {
        // A policy's own key comes before the top level's. A factor that is left out goes with the key that it scales.
        string own = $"policies.{policy}.";
        int mayLack = path.Contains('.') && Spelling.Find(LastKey(path), Factors) is not null ? 1 : 0;
        string prefix =
            document.Root["policies"] is not null && NodePath.Nearest(document.Root, own + path).StepsLeft <= mayLack
                ? own
                : "";
        var (node, stepsLeft) = NodePath.Nearest(document.Root, prefix + path);
        if (stepsLeft == 0 && node.IsObject && FactorOf(path, node) is { } factor)
        {
            return At(document, vocabulary, scenario, policy, factor);
        }

        if (stepsLeft > (IsOneByDefault(path) ? 1 : 0))
        {
            return null;
        }

        var parameter = new Parameter(document, vocabulary, policy, path, prefix + path);
        return parameter.Affects(scenario.Policies[policy].Model, isWritten: stepsLeft == 0) ? parameter : null;
    }

    /// <summary>The model with the value changed by so much.</summary>
    /// <exception cref="InputException">The format refuses that value.</exception>
    public QueueModel Read(double change)
    {
        // A shift with nobody, or with a server for everyone, stays as it is.
        Node Shifted(Node count) =>
            Units.TryParseNumber(count.Text, out double servers) && servers > 0 ? Number(servers + change) : count;
        var changed = shifts is null
            ? document.With(place, Number(Value + change))
            : document.With(place + ".counts", Node.Array([.. shifts.Items.Select(Shifted)], shifts.Line));
        return changed.Read(vocabulary).Policies[policy].Model;
    }

    private static string LastKey(string path) => path[(path.LastIndexOf('.') + 1)..];

    private static bool IsOneByDefault(string path) => Spelling.Find(LastKey(path), OneByDefault) is not null;

    /// <summary>The path of the factor that scales arrivals, a rate that varies, or a distribution.</summary>
    private static string? FactorOf(string path, Node node) =>
        node["type"] is null ? null
        : Spelling.Same(LastKey(path), "rate") ? path[..^"rate".Length] + "volume"
        : Spelling.Same(LastKey(path), "arrivals") ? path + ".volume"
        : path + ".multiplyBy";

    private static double NumberIn(Node node, string? timeUnit)
    {
        string? unit = timeUnit is null ? null : Units.Find(timeUnit);
        bool isRate = node.Text.Contains('/') || node.Text.Contains("per ", StringComparison.Ordinal);
        try
        {
            return isRate ? Units.ParseRate(node.Text, unit) : Units.ParseTime(node.Text, unit);
        }
        catch (InputException)
        {
            throw new InputException($"it is {node}, and only a number, a time or a rate can be varied.");
        }
    }

    // Any line will do, but for that of the command line, whose values are refused where they have no effect.
    private static Node Number(double value) =>
        Node.Scalar(JsonValueKind.Number, value.ToString("R", CultureInfo.InvariantCulture), line: 1);

    private bool Affects(QueueModel model, bool isWritten)
    {
        double nudge = Nudge * (Value == 0 ? 1 : Value);
        var other = shifts is null ? Moved(nudge) ?? Moved(-nudge) : null;
        IsWhole = other is null && (shifts is not null || double.IsInteger(Value));
        other ??= IsWhole ? Moved(1) ?? Moved(-1) ?? Read(1) : Read(nudge);
        if (ModelEquality.AreSame(other, model))
        {
            return false;
        }

        if (IsWhole && !isWritten && !ModelEquality.AreSame(Read(0), model))
        {
            throw new InputException("its value comes from another key. Name that one, or give it its own with --set.");
        }

        return IsWhole || Value != 0
            ? true
            : throw new InputException("it is 0, which gives no scale for a step. Give it a small value with --set.");
    }

    private QueueModel? Moved(double change)
    {
        try
        {
            return Read(change);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
