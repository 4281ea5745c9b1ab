using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;
using static QueueSim.Examples.Figure;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Simulation, example 9j: a card counter's winnings from one shuffle of two decks. The player and the dealer are
/// equally likely to be dealt a good hand, so the stakes on the difference have mean 0.
/// </summary>
internal static class Blackjack
{
    private const int Cards = 104,
        Good = 19;

    // No two hands from two decks take more cards than this.
    private const int Reserve = 26;

    public static Figure Saving() =>
        new(
            "9j",
            "blackjack: % less variance, with hands of 19 or more as control",
            "15 or more",
            null,
            Repeated(experiment => PercentSaved(experiment.Controlled(Round).VarianceRatio), runs: 2000)
        );

    public static (double Winnings, double[] Controls) Round(IUniformSource source)
    {
        Stack<int> shoe = new(source.Permutation(Cards).Select(card => Math.Min(card % 13 + 1, 10)));
        double winnings = 0,
            control = 0;
        while (shoe.Count >= Reserve)
        {
            // A shoe that is rich in tens and aces favours the player.
            int stake =
                shoe.Sum(card =>
                    card is 1 or 10 ? 1
                    : card <= 6 ? -1
                    : 0
                ) > 2
                    ? 2
                    : 1;
            List<int> player = [shoe.Pop(), shoe.Pop()],
                dealer = [shoe.Pop(), shoe.Pop()];
            control += stake * ((Total(player) >= Good ? 1 : 0) - (Total(dealer) >= Good ? 1 : 0));
            winnings += stake * Play(player, dealer, shoe);
        }

        return (winnings, [control]);
    }

    // The player never splits or doubles, and stands early against a weak card.
    private static double Play(List<int> player, List<int> dealer, Stack<int> shoe)
    {
        if (Total(player) == 21 || Total(dealer) == 21)
        {
            return Total(dealer) < 21 ? 1.5 : Math.Sign(Total(player) - 21);
        }

        int Reach(List<int> hand, int least)
        {
            while (Total(hand) < least)
            {
                hand.Add(shoe.Pop());
            }

            return Total(hand) > 21 ? 0 : Total(hand);
        }

        int reached = Reach(player, dealer[0] is >= 2 and <= 6 ? 12 : 17);
        return reached == 0 ? -1 : Math.Sign(reached - Reach(dealer, 17));
    }

    private static int Total(List<int> hand) => hand.Sum() + (hand.Contains(1) && hand.Sum() <= 11 ? 10 : 0);
}
