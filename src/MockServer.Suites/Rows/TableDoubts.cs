using System.Text.RegularExpressions;
using MockServer.Core.Documents;
using MockServer.Core.Values;

namespace MockServer.Suites.Rows;

/// <summary>Warns, once for each column, of a cell that may not be read as its author meant it.</summary>
internal sealed partial class TableDoubts(Problems problems)
{
    // Excel counts days from 1900. These are in 1954 and 2119.
    private const int FirstLikelyDay = 20_000;
    private const int LastLikelyDay = 80_000;

    private static readonly string[] TotalLabels = ["total", "sum", "合计", "总计", "小计"];

    private readonly HashSet<string> _warned = [];
    private readonly Dictionary<string, Cell> _firstCells = [];

    public void CheckLine(TableLine line)
    {
        if (TotalLabels.Contains(line.Cells[0].ToText().Trim(' ', ':', '：'), StringComparer.OrdinalIgnoreCase))
        {
            Warn(new SourcePosition(line.Number, 1), "this line looks like a total, and is run as a row; remove it if it is one");
        }
    }

    /// <param name="column">One whose name does not say what its cells are.</param>
    public void CheckCell(string column, Value value, SourcePosition position)
    {
        if (value is not (NumberValue or TextValue { Text.Length: > 0 }))
        {
            return;
        }

        var cell = new Cell(value, position);
        _firstCells.TryAdd(column, cell);
        var first = _firstCells[column];
        if (cell.MayBeDayCount && (first.IsDate || DateColumnName().IsMatch(column)))
        {
            WarnOfDayCount(column, cell);
        }
        else if (cell.IsDate && first.MayBeDayCount)
        {
            WarnOfDayCount(column, first);
        }
        else if (cell.IsNumber != first.IsNumber)
        {
            WarnOfKind(column, cell, ", unlike the first cell of its column");
        }
        else if (value is TextValue text && DecoratedNumber().IsMatch(text.Text))
        {
            WarnOfKind(column, cell, "");
        }
    }

    // With a currency, a percent sign, separators, spaces, an exponent, or digits of another script.
    [GeneratedRegex(@"\A(?![0-9]+\z)\s*[-+]?\p{Sc}?\d+([,\s]\d{3})*([.,．]\d+)?(E[-+]\d+)?\s*[%\p{Sc}元]?\s*\z")]
    private static partial Regex DecoratedNumber();

    [GeneratedRegex(@"(?<![a-z])(date|birthday)(?![a-z])|(Date|Birthday)(?![a-z])|[a-z]At\z|_at\z|日期|生日")]
    private static partial Regex DateColumnName();

    [GeneratedRegex(@"\A[0-9]{4}[-/][0-9]{1,2}[-/][0-9]{1,2}( |\z)")]
    private static partial Regex Date();

    private void WarnOfDayCount(string column, Cell cell) =>
        WarnOnce(column, cell, $"a number, and may be a date that has lost its format; format it as a date, or call the column {column}:json");

    private void WarnOfKind(string column, Cell cell, string remark) =>
        WarnOnce(column, cell, $"{cell.Value.Kind}{remark}; write plain numbers, or call the column {column}:text");

    private void WarnOnce(string column, Cell cell, string reading)
    {
        if (_warned.Add(column))
        {
            Warn(cell.Position, $"{column}: {cell.Value.ToExcerpt()} is read as {reading}");
        }
    }

    private void Warn(SourcePosition position, string message) => problems.Add(new Problem("", position, message, IsWarning: true));

    private sealed record Cell(Value Value, SourcePosition Position)
    {
        public bool IsNumber => Value is NumberValue;

        public bool IsDate => Value is TextValue text && Date().IsMatch(text.Text);

        public bool MayBeDayCount => Value is NumberValue number && number.ToDouble() is >= FirstLikelyDay and <= LastLikelyDay;
    }
}
