using System.Text;
using MockServer.Core.Templates;

namespace MockServer.Core.Handlebars;

/// <summary>One run of a template: its output, its variables, and what is left of its limits.</summary>
internal sealed class Rendering(ReplySettings options) : TextWriter
{
    [ThreadStatic]
    private static Rendering? _current;

    private long _made;

    /// <summary>The library gives its callbacks no way to carry state, and a run stays on one thread.</summary>
    public static Rendering Current => _current!;

    public ReplySettings Options => options;

    public StringBuilder Output { get; } = new();

    public Dictionary<string, object?> Variables { get; } = [];

    public override Encoding Encoding => Encoding.UTF8;

    public string Run(Action<Rendering> render)
    {
        _current = this;
        try
        {
            render(this);
            var text = Output.ToString();
            CheckSize(Encoding.GetByteCount(text));
            return text;
        }
        finally
        {
            _current = null;
        }
    }

    public override void Write(char value)
    {
        CheckSize(Output.Length + 1L);
        Output.Append(value, value == HandlebarsSource.LineKeeper ? 0 : 1);
    }

    public void CheckSize(long size)
    {
        if (size > options.Limits.MaxBodySize)
        {
            throw LimitExceededException.Body("The template's result", options.Limits);
        }
    }

    /// <summary>Counts what a helper has made, which a variable may keep though it is never written.</summary>
    public void Charge(long size)
    {
        Deadline.Check();
        CheckSize(size);
        if ((_made += size) > options.Limits.MaxScriptSize)
        {
            throw new LimitExceededException("What the template's helpers make", "max-script-size", options.Limits.MaxScriptSize);
        }
    }

    /// <returns>The empty text, which is what an assignment prints.</returns>
    public string Assign(string name, object? value)
    {
        Charge((value as string)?.Length ?? 0);
        Variables[name] = value;
        return "";
    }
}
