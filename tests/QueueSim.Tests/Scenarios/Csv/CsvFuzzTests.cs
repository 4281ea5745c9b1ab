using System.Text;
using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios.Csv;

public class CsvFuzzTests : LogFiles
{
    private static readonly string[] Splinters =
    [
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        ":",
        "-",
        ".",
        "/",
        " ",
        "\0",
        "e308",
        "999999999",
        "0",
        "PM",
        "Z",
        "+14",
        "sep=",
        "# ",
        "\uFEFF",
        "at",
        "é",
    ];

    [TestCase(
        "at,end,talk\n2026-03-12T07:30:00.25+01:00,2026-03-12T07:31:00Z,12.5\n2026-03-13T07:31:00Z,2026-03-13T08:31:00Z,\"1,234.5\"\n"
    )]
    [TestCase(
        "sep=;\nReport\n\ndate;at;end;talk\n03/12/2026;11:59:00 PM;0:01:00;0:01:30\n03/13/2026;0:00:01;0:02:00;1:30\n"
    )]
    [TestCase("at\tend\ttalk\n1773316770,5\t1773316780\t1.234\n1773316771\t1773316790\t12,5\n")]
    [TestCase("at,end,talk\n23:59,23:59,1\n00:01,00:05,2\n")]
    [TestCase("at,end,talk\n5,6,1\n3.5,9,2\n")]
    public void A_damaged_log_gives_sound_values_or_a_refusal_that_names_it(string valid)
    {
        var random = new Random(7);
        int read = 0,
            refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            string text = Damage(valid, random);
            string path = Save((trial % 8 == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text));
            Func<CsvLog, IReadOnlyList<double>>[] readings =
            [
                log => log.Arrivals("at", 1).Times,
                log => log.Durations("talk", 1),
                log => log.Between("at", "end", 1),
                log => log.Durations(null, 1),
            ];
            foreach (var reading in readings)
            {
                try
                {
                    Assert.That(reading(CsvLog.Open(path)).All(value => value >= 0 && double.IsFinite(value)), text);
                    read++;
                }
                catch (InputException e)
                {
                    Assert.That(e.Problems[0].File, Is.EqualTo(path));
                    refused++;
                }
            }
        }

        Assert.That(Math.Min(read, refused), Is.GreaterThan(100), "the damage should reach both outcomes");
    }

    private static string Damage(string text, Random random)
    {
        for (int cuts = random.Next(1, 4); cuts > 0 && text.Length > 0; cuts--)
        {
            int at = random.Next(text.Length),
                length = random.Next(Math.Min(6, text.Length - at));
            text = random.Next(8) switch
            {
                0 => text[..at],
                1 or 2 => text.Remove(at, length),
                3 => text.Insert(random.Next(text.Length), text.Substring(at, length)),
                _ => text.Remove(at, length % 2).Insert(at, Splinters[random.Next(Splinters.Length)]),
            };
        }

        return text;
    }
}
