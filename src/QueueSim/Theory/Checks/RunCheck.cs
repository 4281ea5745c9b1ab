using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Settings of the run that are out of range, or that the horizon has no use for.</summary>
internal static class RunCheck
{
    public static void Check(QueueModel model, RunSettings run, Findings findings)
    {
        findings.RefuseIf(!(run.Precision > 0), "run.precision", "The precision must be above 0; 0.01 asks for ±1%.");
        findings.RefuseIf(
            run.Confidence is not (> 0 and < 1),
            "run.confidence",
            "The confidence must lie between 0 and 1, such as 0.95."
        );
        findings.RefuseIf(run.MaxSeconds is not (null or > 0), "run.maxSeconds", "The time limit must be above 0.");
        findings.RefuseIf(run.Replications < 1, "run.replications", "Give 1 or more replications.");
        findings.RefuseIf(run.Customers < 1, "run.customers", "Give 1 or more customers.");
        findings.RefuseIf(run.WarmUp < 0, "run.warmup", "The warm-up is negative. Give 0 or more customers.");
        if (model.Horizon is SteadyState)
        {
            findings.RefuseIf(
                run.Replications is not null,
                "run.replications",
                "A steady state has no replications. Fix its size with run.customers, or give a finite horizon."
            );
        }
        else
        {
            findings.RefuseIf(
                run.Customers is not null,
                "run.customers",
                "This fixes the size of a steady state, but the horizon is finite. Use run.replications."
            );
            findings.RefuseIf(
                run.WarmUp is not null,
                "run.warmup",
                "A finite horizon counts from time 0, with no warm-up. "
                    + "Remove run.warmup, or use the horizon \"steady\"."
            );
        }
    }
}
