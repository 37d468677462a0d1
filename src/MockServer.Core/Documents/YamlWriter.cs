using System.Text.RegularExpressions;
using MockServer.Core.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace MockServer.Core.Documents;

/// <summary>Writes values as YAML that any reader, of version 1.1 or 1.2, reads back the same.</summary>
public static partial class YamlWriter
{
    public static string ToText(Value value)
    {
        var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Write(emitter, value);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static void Write(Emitter emitter, Value value)
    {
        switch (value)
        {
            case MapValue map:
                emitter.Emit(new MappingStart());
                foreach (var member in map.Members)
                {
                    Write(emitter, member.Name);
                    Write(emitter, member.Value);
                }

                emitter.Emit(new MappingEnd());
                break;
            case ListValue list:
                emitter.Emit(new SequenceStart(default, default, isImplicit: true, SequenceStyle.Block));
                foreach (var item in list.Items)
                {
                    Write(emitter, item);
                }

                emitter.Emit(new SequenceEnd());
                break;
            default:
                var style = value is TextValue text ? StyleOf(text.Text) : ScalarStyle.Plain;
                emitter.Emit(new Scalar(default, default, value.ToText(), style, isPlainImplicit: true, isQuotedImplicit: true));
                break;
        }
    }

    private static ScalarStyle StyleOf(string text) =>
        text.Any(c => c is not '\n' && (char.IsControl(c) || c is '\u2028' or '\u2029' or '\uFEFF')) ? ScalarStyle.DoubleQuoted
        : text.Trim().Contains('\n') && !char.IsWhiteSpace(text[0]) ? ScalarStyle.Literal
        : text.Contains('\n') || LooksLikeAnotherType().IsMatch(text) ? ScalarStyle.DoubleQuoted
        : ScalarStyle.Any;

    [GeneratedRegex(@"\A([-+.0-9@{\[:?<]|(|~|<<|=|null|true|false|y|n|yes|no|on|off)\z)", RegexOptions.IgnoreCase)]
    private static partial Regex LooksLikeAnotherType();
}
