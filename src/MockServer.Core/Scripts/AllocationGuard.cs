using Jint;
using Jint.Native;
using Jint.Runtime.Interop;

namespace MockServer.Core.Scripts;

/// <summary>Jint checks memory between statements, and these built-ins can allocate gigabytes within one. They ask first, or are removed.</summary>
internal static class AllocationGuard
{
    private static readonly string[] Buffers =
    [
        "ArrayBuffer",
        "SharedArrayBuffer",
        "DataView",
        "Atomics",
        "Int8Array",
        "Uint8Array",
        "Uint8ClampedArray",
        "Int16Array",
        "Uint16Array",
        "Int32Array",
        "Uint32Array",
        "Float16Array",
        "Float32Array",
        "Float64Array",
        "BigInt64Array",
        "BigUint64Array",
        "ShadowRealm",
    ];

    private static readonly Prepared<Acornima.Ast.Script> Source = Engine.PrepareScript(
        """
        (function (reserve) {
          const { apply } = Reflect, strings = String.prototype, { repeat, replace, replaceAll } = strings;
          const replacing = (original) => function (pattern, by) {
            const text = `${this}`;
            if (typeof by !== 'function' && text.length * (by = `${by}`).length > 1e6) {
              let matches = 0;
              apply(original, text, [pattern, () => (matches++, '')]);
              reserve(matches * by.length * (by.indexOf('$') < 0 ? 1 : text.length));
            }
            return apply(original, text, [pattern, by]);
          };
          strings.repeat = function (count) { const text = `${this}`; reserve(text.length * (count = +count)); return apply(repeat, text, [count]); };
          strings.replace = replacing(replace);
          strings.replaceAll = replacing(replaceAll);
        })
        """
    );

    public static LimitExceededException Excess(Limits limits) => new("Its memory", "max-script-size", $"{limits.MaxScriptSize} bytes");

    public static void Install(Engine engine, Limits limits)
    {
        foreach (var name in Buffers)
        {
            engine.Global.RemoveOwnProperty(name);
        }

        var reserve = new ClrFunction(engine, "reserve", (_, characters) =>
            characters[0].AsNumber() * sizeof(char) > limits.MaxScriptSize ? throw Excess(limits) : JsValue.Undefined
        );
        engine.Invoke(engine.Evaluate(Source), JsValue.Undefined, [reserve]);
    }
}
