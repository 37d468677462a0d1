using MockServer.Core;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Types.Java;

namespace MockServer.Importers.Jars.Bytecode;

/// <summary>Reads what a class's code says, and keeps only what can matter to generated data: a Boot jar has a million methods.</summary>
internal static class ClassCodeReader
{
    // Factories, constructors and getters are short. Only a static initialiser has reason to be long.
    private const int MaxKeptEffects = 40;

    /// <param name="isLibrary">A library's class is no consumer, so it is read only if it may hold a code.</param>
    /// <param name="warn">Told of a method that cannot be read, which is then left out.</param>
    public static ClassCode Read(ClassFile file, bool isLibrary, Action<string> warn)
    {
        var (pool, bodies) = file.Unread!;
        var hasOwnSerialForm = file.Methods.Any(method => method.Name is "writeReplace" or "writeExternal");
        var holdsCodes = MayHoldCodes(file);
        if (isLibrary && !holdsCodes)
        {
            return hasOwnSerialForm ? new ClassCode { HasOwnSerialForm = true } : ClassCode.None;
        }

        var usage = new UsageCollector();
        var methods = new List<MethodCode>();
        foreach (var (method, code) in bodies.Where(body => body.Method.Name is not ("toString" or "hashCode" or "equals" or "values" or "$values")))
        {
            try
            {
                var body = new MethodBody(code.Copy(), pool);
                method.EntryVariables = method.IsAny(Access.Static) ? [] : body.EntryVariables;
                methods.Add(new MethodReader(method, body, pool, usage).Read());
            }
            catch (FormatException error)
            {
                warn($"the code of {Wording.Printable(Wording.Shorten(method.Name))} is skipped: {error.Message}");
            }
        }

        var statics = file.Fields.Where(field => field.IsAny(Access.Static) && !field.IsAny(Access.Synthetic) && field.Name != "serialVersionUID");
        return new ClassCode
        {
            StaticFields = [.. statics.Select(field => new StaticField(field.Name, field.Constant))],
            Methods = [.. methods.Where(holdsCodes ? IsWorthKeeping : IsUnusualAccessor)],
            Checks = [.. usage.Checks.Where(check => holdsCodes || CodeNames.IsCodedField(check.Field))],
            Casts = isLibrary ? [] : [.. usage.Casts],
            HasOwnSerialForm = hasOwnSerialForm,
        };
    }

    public static bool MayHoldCodes(ClassFile file) =>
        file.Self.IsAny(Access.Enum)
        || CodeNames.IsOutcomeClass(file.Name)
        || file.Fields.Any(field => field.IsAny(Access.Static) ? CodeNames.IsSuccessConstant(field.Name) : CodeNames.IsOutcomeField(field.Name));

    private static bool IsWorthKeeping(MethodCode method) =>
        method.Name == MethodCode.StaticInitializer
        || (method.Effects.Count <= MaxKeptEffects && (method.Effects.Count > 0 || method.Result != Expression.Unknown));

    /// <summary>A getter or setter whose name does not tell its field, or a getter of a constant.</summary>
    private static bool IsUnusualAccessor(MethodCode method)
    {
        var field = method switch
        {
            { IsStatic: true } => null,
            { Result: FieldRead read, Effects: [] } => read.Member.Name,
            { Name: ['s', 'e', 't', ..], Effects: [FieldWrite write] } => write.Member.Name,
            _ => null,
        };
        var isConstant = method is { IsStatic: false, Result: Literal, Effects: [], Descriptor: ['(', ')', ..] };
        var stem = method.Name is ['g' or 's', 'e', 't', ..] ? method.Name[3..] : method.Name;
        return isConstant || (field is not null && !stem.Equals(field, StringComparison.OrdinalIgnoreCase));
    }
}
