using MockServer.Core.Values;

namespace MockServer.Core.Types.Java;

/// <summary>What is known of a Java value: a constant, or an object with the fields that were set. C# null stands for the unknown.</summary>
public sealed class FoldedValue
{
    public Value? Constant { get; init; }

    public string? ClassName { get; init; }

    /// <summary>Of an enum's constant, its name.</summary>
    public string? EnumName { get; set; }

    public OrderedDictionary<string, FoldedValue?> Fields => field ??= [];

    /// <summary>As plain JSON, in which an enum's constant is its name; null for any other object.</summary>
    public Value? Plain => Constant ?? Value.Optional(EnumName);
}

/// <summary>
/// Follows constants through initialisers, constructors, factories and getters, across all jars of a catalog.
/// It only substitutes: there is no branch, loop or arithmetic in <see cref="MethodCode"/>. One instance serves one question, on one thread.
/// </summary>
public sealed class ConstantFolder(TypeCatalog types)
{
    // An enum of a thousand constants takes some 20,000 steps. Only recursion needs more.
    private const int MaxSteps = 200_000;
    private const int MaxDepth = 48;

    private readonly Dictionary<string, Dictionary<string, FoldedValue?>> _statics = [];
    private readonly HashSet<string> _missing = [];
    private int _steps;
    private int _depth;

    /// <summary>The classes whose members were needed, and which no contract defines.</summary>
    public IReadOnlyCollection<string> MissingClasses => _missing;

    public FoldedValue? Fold(Expression expression) => Fold(expression, new Frame([]));

    public FoldedValue? StaticField(string className, string name)
    {
        foreach (var owner in Lineage(className))
        {
            if (StaticsOf(owner).TryGetValue(name, out var value))
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>What a static method returns, what a constructor makes, or what a new object's method returns, whatever the arguments.</summary>
    public FoldedValue? Product(string className, MethodCode method)
    {
        if (method.IsStatic)
        {
            return Evaluate(method, []);
        }

        var instance = new FoldedValue { ClassName = className };
        if (method.Name != MethodCode.Constructor)
        {
            Call(new MethodCall(new MemberName(className, MethodCode.Constructor, "()V"), Dispatch.Special, []), [instance]);
        }

        var result = Evaluate(method, [instance]);
        return method.Name == MethodCode.Constructor ? instance : result;
    }

    private FoldedValue? Evaluate(MethodCode method, FoldedValue?[] arguments)
    {
        var frame = new Frame(arguments);
        foreach (var effect in method.Effects.TakeWhile(_ => _steps < MaxSteps))
        {
            Fold(effect, frame);
        }

        return Fold(method.Result, frame);
    }

    private FoldedValue? Fold(Expression expression, Frame frame)
    {
        if (++_steps > MaxSteps || _depth >= MaxDepth)
        {
            return null;
        }

        if (frame.Known.TryGetValue(expression, out var known))
        {
            return known;
        }

        _depth++;
        var value = expression switch
        {
            Literal literal => new FoldedValue { Constant = literal.Value },
            Argument argument => frame.Arguments.ElementAtOrDefault(argument.Index),
            NewObject created => new FoldedValue { ClassName = created.ClassName },
            FieldRead { Target: { } target } read => Fold(target, frame)?.Fields.GetValueOrDefault(read.Member.Name),
            FieldRead read => StaticField(read.Member.Owner, read.Member.Name) ?? LibraryConstant(read.Member),
            FieldWrite write => Write(write, frame),
            MethodCall call => Call(call, [.. call.Arguments.Select(argument => Fold(argument, frame))]),
            _ => null,
        };
        _depth--;
        frame.Known[expression] = value;
        return value;
    }

    // Spring's enum is in many envelopes and in no API jar.
    private static FoldedValue? LibraryConstant(MemberName field) =>
        field is { Owner: "org.springframework.http.HttpStatus", Name: "OK" }
            ? new FoldedValue
            {
                EnumName = "OK",
                Fields =
                {
                    ["value"] = new() { Constant = 200 },
                    ["reasonPhrase"] = new() { Constant = "OK" },
                },
            }
            : null;

    private FoldedValue? Write(FieldWrite write, Frame frame)
    {
        var value = Fold(write.Value, frame);
        if (write.Target is not null)
        {
            Fold(write.Target, frame)?.Fields[write.Member.Name] = value;
        }
        else
        {
            _statics.GetValueOrDefault(write.Member.Owner)?[write.Member.Name] = value;
        }

        return null;
    }

    private FoldedValue? Call(MethodCall call, FoldedValue?[] arguments)
    {
        var receiver = call.Dispatch == Dispatch.Static ? null : arguments.FirstOrDefault();
        if (call.Member is { Owner: "java.lang.Enum", Name: MethodCode.Constructor })
        {
            receiver?.EnumName = arguments.ElementAtOrDefault(1)?.Constant?.ToText();
            return null;
        }

        if (receiver?.EnumName is { } name && call.Member.Name == "name")
        {
            return new FoldedValue { Constant = name };
        }

        var isVirtual = call.Dispatch is Dispatch.Virtual or Dispatch.Interface;
        var className = (isVirtual ? receiver?.ClassName : null) ?? call.Member.Owner;
        var method = Lineage(className)
            .SelectMany(type => type.Code.Methods)
            .FirstOrDefault(method => method.Name == call.Member.Name && method.Descriptor == call.Member.Descriptor);
        if (method is not null)
        {
            return Evaluate(method, arguments);
        }

        return arguments.Length == 1 ? receiver?.Fields.GetValueOrDefault(JavaBeans.FieldOf(call.Member.Name)) : null;
    }

    private Dictionary<string, FoldedValue?> StaticsOf(TypeDefinition type)
    {
        if (_statics.TryGetValue(type.Name, out var known))
        {
            return known;
        }

        var statics = _statics[type.Name] = [];
        foreach (var field in type.Code.StaticFields.Where(field => field.Constant is not null))
        {
            statics[field.Name] = new FoldedValue { Constant = field.Constant };
        }

        if (type.Code.Methods.FirstOrDefault(method => method.Name == MethodCode.StaticInitializer) is { } initializer)
        {
            Evaluate(initializer, []);
        }

        return statics;
    }

    private List<TypeDefinition> Lineage(string className)
    {
        // An enum's constant with a body is of a class like Code$1, which only passes its arguments on to Code.
        var outer = className.TrimEnd("0123456789".ToCharArray());
        var named = new NamedType(outer.EndsWith('$') ? outer[..^1] : className);
        var lineage = new List<TypeDefinition>();
        foreach (var ancestor in types.Ancestry(named).OfType<NamedType>())
        {
            _steps++;
            if (types.Find(ancestor.Name) is { } definition)
            {
                lineage.Add(definition);
            }
            else if (!JdkTypes.IsJdk(ancestor.Name))
            {
                _missing.Add(ancestor.Name);
            }
        }

        return lineage;
    }

    private sealed record Frame(FoldedValue?[] Arguments)
    {
        public Dictionary<Expression, FoldedValue?> Known { get; } = [];
    }
}
