using QueueSim.Examples;

switch (args)
{
    case []:
        Console.Write(Figure.Table(Figure.All()));
        return 0;
    case ["permutation"]:
        RarePermutation.RepeatTheBooksExperiment(Console.Out);
        return 0;
    case ["speed"]:
        Speed.Report(Console.Out);
        return 0;
    case ["bits", var layout] when RandomBits.Layouts.TryGetValue(layout, out var keys):
        RandomBits.Write(keys, Console.OpenStandardOutput());
        return 0;
    default:
        Console.Error.WriteLine(
            $"""
            With no arguments, prints the books' examples.
            'permutation' repeats the experiment of example 9x with forty seeds.
            'speed' times some laws.
            'bits {string.Join('|', RandomBits.Layouts.Keys)}' writes random bytes for dieharder.
            """
        );
        return 2;
}
