using Jint;
using Jint.Native;
using Jint.Runtime.Interop;
using MockServer.Core.Fakes;
using MockServer.Core.Templates;
using MockServer.Core.Templates.Placeholders;
using JintEngine = Jint.Engine;

namespace MockServer.Core.Scripts;

/// <summary>
/// Gives a script <c>Mock.mock</c> and <c>Random</c>, which are our own template engine; a <c>JSON</c> that keeps long ids;
/// and a silent <c>console</c>.
/// </summary>
internal static class MockLibrary
{
    // Functions and regular expressions cannot leave JavaScript: functions are called here, on the expanded data, with their object as `this`.
    private static readonly Prepared<Acornima.Ast.Script> Source = JintEngine.PrepareScript(
        """
        (function (expand, placeholder) {
          function mock(template) {
            const functions = [];
            const mark = (value) => {
              if (typeof value === 'function') return '\0function ' + (functions.push(value) - 1);
              if (value instanceof RegExp) return { '\0pattern|regexp': value.source };
              if (Array.isArray(value)) return value.map(mark);
              if (value === null || typeof value !== 'object' || value instanceof Date) return value;
              return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mark(member)]));
            };
            const resolve = (value, holder) => {
              if (typeof value === 'string' && value.startsWith('\0function ')) return functions[parseInt(value.slice(10))].call(holder);
              if (value === null || typeof value !== 'object') return value;
              if ('\0pattern' in value) return value['\0pattern'];
              for (const key of Object.keys(value)) value[key] = resolve(value[key], value);
              return value;
            };
            return resolve(expand(mark(template)));
          }
          const Random = new Proxy({}, { get: (own, name) => own[name] ?? ((...args) => placeholder(name, args)) });
          globalThis.Mock = { mock, Random };
          globalThis.Random = Random;

          const { parse, stringify } = JSON;
          JSON.stringify = (value, replacer, space) => stringify(value, Array.isArray(replacer) ? replacer : function (key, member) {
            const replaced = typeof replacer === 'function' ? replacer.call(this, key, member) : member;
            return typeof replaced === 'bigint' ? JSON.rawJSON(`${replaced}`) : replaced;
          }, space);
          JSON.parse = (text, reviver) => !/\d{16}/.test(text) ? parse(text, reviver) : parse(text, function (key, member, { source }) {
            const exact = typeof member === 'number' && !Number.isSafeInteger(member) && /^-?\d+$/.test(source) ? BigInt(source) : member;
            return typeof reviver === 'function' ? reviver.call(this, key, exact) : exact;
          });
          globalThis.console = new Proxy({}, { get: () => () => {} });
        })
        """
    );

    public static void Install(JintEngine engine, ScriptValues values, ReplySettings options)
    {
        var expand = new ClrFunction(engine, "expand", (_, arguments) =>
            values.ToScript(Template.Compile(values.FromScript(arguments[0]), options).Expand(null, options))
        );
        var placeholder = new ClrFunction(engine, "placeholder", (_, arguments) =>
        {
            var name = arguments[0].ToString();
            var part = PlaceholderReader.Of(name, [.. ((JsArray)arguments[1]).Select(argument => new ConstantPart(values.FromScript(argument)))])
                ?? throw new FormatException($"Random has no '{name}'{Wording.Suggest(name, PlaceholderReader.Names)}");
            return values.ToScript(part.Expand(new Expansion(options, Dice.Unseeded())));
        });
        engine.Invoke(engine.Evaluate(Source), JsValue.Undefined, [expand, placeholder]);
    }
}
