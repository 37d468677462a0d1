using MockServer.Core.Types;
using MockServer.Core.Types.Schema;
using MockServer.Core.Values;

namespace MockServer.Core.Tests;

public class SchemaFitTests
{
    [Theory]
    [InlineData("150", true)]
    [InlineData("1.5e2", true)]
    [InlineData("1.51e2", false)]
    public void Holds_AMultiple_InAnySpelling(string number, bool holds)
    {
        var type = new ScalarType(ScalarKind.Double) { Facets = new Facets { MultipleOf = 5 } };

        Assert.Equal(holds, SchemaFit.Holds(NumberValue.Parse(number)!, type, TypeCatalog.Empty));
    }
}
