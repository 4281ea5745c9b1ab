namespace QueueSim.Scenarios;

/// <summary>The sizes past which a scenario is refused as it is read. docs/scenarios.md lists them.</summary>
internal static class Limits
{
    public const int FileBytes = 16 << 20;
    public const int JsonValues = 500_000;
    public const int JsonDepth = 64;
    public const int LawDepth = 8;
    public const int LawParts = 1_000;
    public const int SumTerms = 50;
    public const int NameLength = 200;
    public const int Servers = 1_000_000;
    public const int Places = 1_000_000_000;
    public const int CustomersAtOnce = 10_000_000;
    public const int Stations = 1_000;
    public const int Pools = 1_000;
    public const int RouteLength = 1_000;
    public const int Attempts = 100_000;
    public const int Classes = 100;
    public const int Policies = 1_000;
    public const int Measures = 1_000;
    public const int MarkovStates = 200;

    /// <summary>Policies times stations times classes, plus the routes among them.</summary>
    public const int ModelParts = 1_000_000;

    public const long RunSize = 1_000_000_000_000_000;

    /// <summary>The bound on any number, which keeps fourth moments and their squares finite.</summary>
    public const double Magnitude = 1e30;

    public const int ProblemsListed = 100;
}
