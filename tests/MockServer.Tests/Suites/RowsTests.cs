using System.Text;
using MockServer.Core.Documents;

namespace MockServer.Tests.Suites;

public class RowsTests
{
    internal static Task WriteWorkbookAsync(string path, string statements) =>
        Outside.RunAsync(
            Outside.File("/usr/bin/python3"),
            ["-c", $"import datetime, openpyxl, sys\nbook = openpyxl.Workbook()\nsheet = book.active\n{statements}\nbook.save(sys.argv[1])", path]
        );

    [Theory]
    [InlineData("utf-8", "名,n,code,phone:text\n\"茶, \"\"好\"\"\",1.50,007,138\n")]
    [InlineData("utf-8", "\uFEFFsep=;\r\n名;n;code;phone:text;\r\n\"茶, \"\"好\"\"\";1.50;007;138;\r\n;;;;\r\n")]
    [InlineData("utf-16", "\uFEFF名\tn\tcode\tphone:text\r\n\"茶, \"\"好\"\"\"\t1.50\t007\t138")]
    [InlineData("gbk", "\n名, n ,code,phone:text\r\"茶, \"\"好\"\"\",1.50,007,138\r\r")]
    public async Task ACsvFile_AsPeopleSaveIt_GivesTheSameRow(string charset, string text)
    {
        await using var mock = await new TestServer().StartAsync();
        mock.Folder.Write("rows.csv", TextDecoding.Charset(charset)!.GetBytes(text));
        Assert.Equal(["""{"名":"茶, \"好\"","n":1.50,"code":"007","phone":"138"}"""], await RowsAsync(mock, "rows.csv"));
    }

    [Theory]
    [InlineData("a,b\n1,2\n3\n", "rows.csv:3:2: it has 1 cell")]
    [InlineData("a,b\n1,2,3\n", "rows.csv:2:3: \"3\" is in a column with no name")]
    [InlineData("a,a\n1,2\n", "rows.csv:1:2: two columns")]
    [InlineData("a,b\n1,\"2\n3,4\n", "rows.csv:2:1: a quote is not closed")]
    [InlineData("id\n1.23457E+18\n", "rows.csv:2:1: id: 1.23457E+18 is a long number that Excel has rounded")]
    [InlineData("a,b\n", "rows.csv: there are no rows")]
    public async Task AWrongCsvFile_IsRefusedAtItsLine(string text, string problem)
    {
        await using var mock = await new TestServer().StartAsync();
        mock.Folder.Write("rows.csv", text);
        Assert.StartsWith(problem, Assert.Single(await RowsAsync(mock, "rows.csv")));
    }

    [Theory]
    [InlineData("n\n1\n\"1,200\"\n", "rows.csv:3:1: warning: n: \"1,200\" is read as text")]
    [InlineData("n\n¥10.50\n¥11\n", "rows.csv:2:1: warning: n: \"¥10.50\" is read as text")]
    [InlineData("n\nkg\n2\n", "rows.csv:3:1: warning: n: 2 is read as a number")]
    [InlineData("a,n\nx,1\n合计,1\n", "rows.csv:3:1: warning: this line looks like a total")]
    public async Task ACellThatMayNotMeanWhatItReadsAs_GetsOneWarning(string text, string warning)
    {
        await using var mock = await new TestServer().StartAsync();
        mock.Folder.Write("rows.csv", text);
        var run = await SuiteRun.OfAsync(mock, "cases: [{ each: rows.csv, steps: [{ script: return }] }]");
        Assert.StartsWith(warning, Assert.Single(run.Problems));
        Assert.Equal("Passed Passed", run.Verdicts);
    }

    [Theory]
    [InlineData("due", "datetime.date(2031, 2, 3), 47883", "rows.xlsx:3:1: warning: due: 47883")]
    [InlineData("due", "47883, datetime.date(2031, 2, 3)", "rows.xlsx:2:1: warning: due: 47883")]
    [InlineData("orderDate", "47882, 47883", "rows.xlsx:2:1: warning: orderDate: 47882")]
    [InlineData("下单日期", "47882.5, 47883", "rows.xlsx:2:1: warning: 下单日期: 47882.5")]
    public async Task ADateThatLostItsFormat_GetsOneWarning(string column, string cells, string start)
    {
        await using var mock = await new TestServer().StartAsync();
        await WriteWorkbookAsync(mock.Folder.PathOf("rows.xlsx"), $"for cell in ['{column}', {cells}]: sheet.append([cell])");
        var run = await SuiteRun.OfAsync(mock, "cases: [{ each: rows.xlsx, steps: [{ script: return }] }]");
        Assert.StartsWith($"{start} is read as a number, and may be a date", Assert.Single(run.Problems));
    }

    [Fact]
    public async Task ANumberThatNothingShowsToBeADate_GetsNoWarning()
    {
        await using var mock = await new TestServer().StartAsync();
        mock.Folder.Write("rows.csv", "candidate,date,orderDate:json\n47882,20310203,47882\n");
        var run = await SuiteRun.OfAsync(mock, "cases: [{ each: rows.csv, steps: [{ script: return }] }]");
        Assert.Empty(run.Problems);
        run.AssertPassed(1);
    }

    [Fact]
    public async Task AnyText_ComesBackFromACsvCell()
    {
        await using var mock = await new TestServer().StartAsync();
        var random = new Random(18);
        var texts = Enumerable.Range(0, 300).Select(_ => "x" + random.GetString("a,;\t\"\n '中\\", random.Next(12))).ToList();
        mock.Folder.Write("rows.csv", Encoding.UTF8.GetBytes("a,b\n" + string.Concat(texts.Select(text => $"\"{text.Replace("\"", "\"\"")}\",1\n"))));
        Assert.Equal(texts, (await RowsAsync(mock, "rows.csv")).Select(row => JsonReader.Read(row)["a"]!.ToText()));
    }

    [Fact]
    public async Task AWorkbook_GivesWhatItsCellsShow_OrSaysWhyNot()
    {
        await using var mock = await new TestServer().StartAsync();
        await WriteWorkbookAsync(mock.Folder.PathOf("rows.xlsx"), """
            sheet.append(['group', 'n', 'text', 'day', 'code', 'ok'])
            sheet.append(['甲', 0.1 + 0.2, '12', datetime.date(2031, 2, 3), 42, True])
            sheet.append([None, 3, None, datetime.datetime(2031, 2, 3, 4, 5, 6), 7])
            sheet.merge_cells('A2:A3')
            sheet['E2'].number_format = '00000'
            long = book.create_sheet('long')
            long.append(['id'])
            long.append([1234567890123456789])
            broken = book.create_sheet('broken')
            broken.append(['id'])
            broken.append(['#N/A'])
            """);
        Assert.Equal(
            [
                """{"group":"甲","n":0.3,"text":"12","day":"2031-02-03","code":"00042","ok":true}""",
                """{"group":"甲","n":3,"text":"","day":"2031-02-03 04:05:06","code":7,"ok":""}""",
            ],
            await RowsAsync(mock, "rows.xlsx#Sheet")
        );
        Assert.Contains("it has the sheets Sheet, long, broken", Assert.Single(await RowsAsync(mock, "rows.xlsx")));
        Assert.Contains("Excel has rounded", Assert.Single(await RowsAsync(mock, "rows.xlsx#long")));
        Assert.StartsWith("rows.xlsx:2:1: the cell's formula", Assert.Single(await RowsAsync(mock, "rows.xlsx#broken")));
        mock.Folder.Write("cut.xlsx", File.ReadAllBytes(mock.Folder.PathOf("rows.xlsx"))[..900]);
        Assert.Contains("cannot be read as a workbook", Assert.Single(await RowsAsync(mock, "cut.xlsx")));
    }

    /// <summary>Each row as JSON, or else the errors.</summary>
    private static async Task<List<string>> RowsAsync(TestServer mock, string each)
    {
        var run = await SuiteRun.OfAsync(mock, $$$"""cases: [{ name: "{{ row }}", each: "{{{each}}}", steps: [{ script: return }] }]""");
        return run.Cases.Count > 0 ? [.. run.Cases.Select(one => one.Name)] : run.Problems;
    }
}
