using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Scenarios;

public class CommentTests
{
    // A space stands between any two tokens, and nowhere else.
    private const string Json =
        """ { "name" : "a//b/*c*/\"//\\" , "measures" : [ 1 , true , null , { } , [ ] , ] , "x" : { "y" : -2e3 } } """;

    [TestCase("/* a */")]
    [TestCase("/**//***/")]
    [TestCase("/*/ \" // : \n */")]
    [TestCase("// \" /* é\u2028 \r\n")]
    public void A_comment_may_stand_wherever_white_space_may(string comment) =>
        Assert.That(
            ScenarioDocument.Parse(Json.Replace(" ", comment)).ToJson(),
            Is.EqualTo(ScenarioDocument.Parse(Json).ToJson()).And.Contain("a//b/*c*/")
        );

    [TestCase("{ \"a\" /* \n\n */ : 1, \"b\" // \n 2 }", 4, "colon")]
    [TestCase("{ \"a\": 1 /* never closed }", 1, "*/")]
    [TestCase("{ \"a\": 1/**/2 }", 1, "comma")]
    public void A_fault_beside_a_comment_keeps_its_line(string json, int line, string cure)
    {
        InputProblem problem = Assert.Throws<InputException>(() => ScenarioDocument.Parse(json)).Problems.Single();

        Assert.That(problem.Line, Is.EqualTo(line));
        Assert.That(problem.Message, Does.Contain(cure));
    }
}
