using Jint;
using Jint.Native;
using Jint.Runtime;
using MockServer.Core.Documents;
using MockServer.Core.Templates;
using MockServer.Core.Values;
using JintEngine = Jint.Engine;
using Program = Acornima.Ast.Script;

namespace MockServer.Core.Scripts;

/// <summary>
/// The body of a JavaScript function of <c>call</c>. It is parsed once; each run has a new interpreter that can reach nothing of the host.
/// </summary>
public sealed class Script
{
    private const int DeepestRecursion = 256;
    // Loads the libraries and word lists that a script may need, so that the first script's limits are not spent on that.
    private static readonly Lazy<Task> WarmUp = new(() =>
        Task.Factory.StartNew(RunSample, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
    );

    private readonly Prepared<Program> _function;

    private Script(Prepared<Program> function) => _function = function;

    /// <exception cref="FormatException">It has a syntax error.</exception>
    public static Script Compile(string body)
    {
        try
        {
            var script = Workers.RunOnDeepStack(() => Prepare(body));
            _ = WarmUp.Value;
            return script;
        }
        catch (Exception error) when (error is ScriptPreparationException or InsufficientExecutionStackException)
        {
            throw new FormatException($"the script does not parse: {error.GetBaseException().Message}");
        }
    }

    /// <summary>Runs it on a worker, so that a slow script delays no other call.</summary>
    /// <exception cref="FailureException">It threw, or went past a limit.</exception>
    public async Task<ScriptResult> RunAsync(ScriptInput input, WorkOrder order, ReplySettings options)
    {
        await WarmUp.Value;
        try
        {
            return await Workers.Scripts.RunAsync(order, options.Limits.ScriptTimeout, () => Run(input, options, order.CallerGone));
        }
        catch (Exception error) when (error is OutOfTimeException or TimeoutException)
        {
            throw Failed(new LimitExceededException("Its time", "script-timeout", Durations.Format(options.Limits.ScriptTimeout)).Message);
        }
    }

    private static Script Prepare(string body)
    {
        var source = $"(function (call) {{{body}\n}})";
        var function = JintEngine.PrepareScript(source);
        if (function.Program!.Body is not [Acornima.Ast.ExpressionStatement { Expression: Acornima.Ast.FunctionExpression }])
        {
            throw new FormatException("the script closes a brace that it did not open");
        }

        var guarded = Products.Guarded(source, function.Program);
        return new Script(guarded == source ? function : JintEngine.PrepareScript(guarded));
    }

    private static void RunSample()
    {
        const string Sample =
            "return JSON.parse(JSON.stringify(Mock.mock({ 'a|2': ['@cname @email @city @now'], b: /x\\d/, c: [Crypto.md5(1)].join() })))";
        var patient = new ReplySettings
        {
            Limits = new Limits { ScriptTimeout = TimeSpan.FromMinutes(1), MaxScriptSize = int.MaxValue },
        };
        try
        {
            Prepare(Sample).Run(new ScriptInput(() => Value.Map(("a", 1)), MapValue.Empty), patient, CancellationToken.None);
        }
        catch (FailureException)
        {
            // Only for want of memory. A real script then does the loading, and reports its own failure.
        }
    }

    private static FailureException Failed(string cause) => new(FailureKind.Internal, $"The script failed: {cause}");

    private ScriptResult Run(ScriptInput input, ReplySettings options, CancellationToken callerGone)
    {
        var limits = options.Limits;
        using var engine = new JintEngine(settings =>
        {
            settings
                .Constraint(new DeadlineConstraint())
                .CancellationToken(callerGone)
                .LimitMemory(limits.MaxScriptSize)
                .LimitRecursion(DeepestRecursion)
                .MaxArraySize((uint)limits.MaxScriptSize / 16)
                .RegexTimeoutInterval(limits.ScriptTimeout)
                .LocalTimeZone(options.TimeZone)
                .DisableStringCompilation();
            settings.Constraints.StackOverflowGuard = true;
        });
        try
        {
            var values = new ScriptValues(engine, limits);
            JsValue argument;
            List<(string Name, JsValue Value)> globals;
            using (Deadline.Suspend())
            {
                AllocationGuard.Install(engine, limits);
                MockLibrary.Install(engine, values, options);
                SigningLibrary.Install(engine, options);
                globals = [.. input.Globals.Members.Select(global => (global.Name, values.ToScript(global.Value)))];
                globals.ForEach(global => engine.SetValue(global.Name, global.Value));
                argument = values.ToScript(input.Call());
            }

            var result = values.FromScript(engine.Invoke(engine.Evaluate(_function), JsValue.Undefined, [argument]));
            var left = globals.Select(global => new Member(global.Name, new ScriptValues(engine, limits).FromScript(global.Value)));
            return new ScriptResult(result, new MapValue([.. left]));
        }
        catch (JavaScriptException error)
        {
            throw Failed($"{Wording.Shorten(error.Message)} (line {error.Location.Start.Line})");
        }
        catch (ExecutionCanceledException)
        {
            throw new OperationCanceledException(callerGone);
        }
        catch (Exception error) when (error is MemoryLimitExceededException or OutOfMemoryException)
        {
            throw Failed(AllocationGuard.Excess(limits).Message);
        }
        catch (RecursionDepthOverflowException)
        {
            throw Failed($"its recursion is deeper than {DeepestRecursion} calls");
        }
        catch (Exception error) when (error is JintException or FormatException or LimitExceededException or InsufficientExecutionStackException)
        {
            throw Failed(error.Message);
        }
    }

    // Jint's own looks at the clock only once in many statements, and one statement can be slow.
    private sealed class DeadlineConstraint : Constraint
    {
        public override void Check() => Deadline.Check();

        public override void Reset() { }
    }
}

/// <param name="Call">Made on the script's own thread, since a large body takes a while.</param>
/// <param name="Globals">The script may declare variables of the same names.</param>
public sealed record ScriptInput(Func<Value> Call, MapValue Globals);

/// <param name="Globals">As the script left them. One that it only replaced is as it was given.</param>
public sealed record ScriptResult(Value Value, MapValue Globals);
