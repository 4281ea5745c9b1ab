using System.Numerics;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Simulation, example 9s. The player stands on a straight or better, and else keeps pairs and triples, or
/// failing those the jacks and above. Only deals with no pair need be simulated: the others can be counted.
/// </summary>
/// <remarks>A hand is a set of bits, 13 for each suit, from the two to the ace.</remarks>
internal static class VideoPoker
{
    private const int Suit = (1 << 13) - 1,
        HighRanks = 0b1111 << 9,
        LeastPat = 4;

    private const ulong EverySuit = 1 | 1ul << 13 | 1ul << 26 | 1ul << 39,
        Deck = (1ul << 52) - 1;

    public static IEnumerable<Figure> Figures()
    {
        // 2, 2, 2, 3, 4.
        const ulong Triple = 0b111 | 1ul << 13 | 1ul << 26;
        yield return new(
            "9s",
            "video poker: the payoff from three of a kind",
            "4.241443",
            MeanAfterDrawing(Triple),
            new Experiment().Plain(source => Play(Triple, source))
        );

        var experiment = new Experiment { Runs = 100_000 };
        yield return new(
            "9s",
            "the payoff of a game, plain",
            "",
            null,
            experiment.Plain(source => Play(Draw(Deck, 5, source), source))
        );

        var (pat, paired, otherChance) = CountDeals();
        yield return new(
            "9s",
            "the same from as many runs, with only the deals that hold no pair simulated",
            "",
            null,
            experiment.Plain(source =>
            {
                ulong deal;
                do
                {
                    deal = Draw(Deck, 5, source);
                } while (Payoff(deal) >= LeastPat || Ranks(deal).Pairs != 0);
                return pat + paired + otherChance * Play(deal, source);
            })
        );
    }

    /// <summary>
    /// What the pat deals and the paired ones add to the mean payoff, and the chance of any other deal.
    /// </summary>
    public static (double Pat, double Paired, double OtherChance) CountDeals()
    {
        double pat = 0,
            paired = 0,
            others = 0,
            deals = 0;
        Dictionary<(int Payoff, int Kept), double> means = [];
        ForEachChoice(Deck, 5, 0, deal =>
        {
            deals++;
            int payoff = Payoff(deal);
            if (payoff >= LeastPat)
            {
                pat += payoff;
            }
            else if (Ranks(deal).Pairs == 0)
            {
                others++;
            }
            else
            {
                var kind = (payoff, BitOperations.PopCount(Kept(deal)));
                paired += means.TryGetValue(kind, out double mean) ? mean : means[kind] = MeanAfterDrawing(deal);
            }
        });
        return (pat / deals, paired / deals, others / deals);
    }

    private static double Play(ulong deal, IUniformSource source) =>
        Payoff(Kept(deal) | Draw(Deck & ~deal, 5 - BitOperations.PopCount(Kept(deal)), source));

    private static double MeanAfterDrawing(ulong deal)
    {
        List<int> payoffs = [];
        ForEachChoice(Deck & ~deal, 5 - BitOperations.PopCount(Kept(deal)), Kept(deal), hand =>
            payoffs.Add(Payoff(hand))
        );
        return payoffs.Average();
    }

    private static ulong Kept(ulong deal) =>
        Payoff(deal) >= LeastPat
            ? deal
            : deal & EverySuit * (ulong)(Ranks(deal).Pairs is > 0 and var pairs ? pairs : HighRanks);

    private static int Payoff(ulong hand)
    {
        var (any, pairs, triples) = Ranks(hand);
        int lowest = BitOperations.TrailingZeroCount(hand);
        bool flush = hand >> (lowest / 13 * 13) <= Suit,
            straight = any == 0b11111 << BitOperations.TrailingZeroCount(any) || any == (1 << 12 | 0b1111);
        return BitOperations.PopCount((uint)any) switch
        {
            2 => pairs == triples ? 25 : 8,
            3 => triples != 0 ? 3 : 2,
            4 => (pairs & HighRanks) != 0 ? 1 : 0,
            _ when flush && straight => any == 0b11111 << 8 ? 800 : 50,
            _ => flush ? 5
            : straight ? 4
            : 0,
        };
    }

    // The ranks that a hand holds at least once, twice and three times.
    private static (int Any, int Pairs, int Triples) Ranks(ulong hand)
    {
        var (any, pairs, triples) = (0, 0, 0);
        for (; hand != 0; hand >>= 13)
        {
            int suit = (int)(hand & Suit);
            (any, pairs, triples) = (any | suit, pairs | any & suit, triples | pairs & suit);
        }

        return (any, pairs, triples);
    }

    private static ulong Draw(ulong from, int count, IUniformSource source)
    {
        ulong drawn = 0;
        foreach (int place in source.Subset(BitOperations.PopCount(from), count))
        {
            ulong rest = from;
            for (int skipped = 0; skipped < place; skipped++)
            {
                rest &= rest - 1;
            }

            drawn |= 1ul << BitOperations.TrailingZeroCount(rest);
        }

        return drawn;
    }

    private static void ForEachChoice(ulong from, int count, ulong held, Action<ulong> visit)
    {
        if (count == 0)
        {
            visit(held);
            return;
        }

        for (; from != 0; from &= from - 1)
        {
            ForEachChoice(from & from - 1, count - 1, held | 1ul << BitOperations.TrailingZeroCount(from), visit);
        }
    }
}
