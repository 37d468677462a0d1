using System.Collections.Frozen;
using MockServer.Core.Types;
using MockServer.Core.Values;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>Numbers in the range that a field's name suggests, as far as its type and facets allow.</summary>
internal static class Numbers
{
    private const decimal MaxMagnitude = 1e18m;
    private static readonly Range Ids = new(100_000, 999_999);
    private static readonly Range Ages = new(18, 65);
    private static readonly Range Money = new(10, 999, 2);
    private static readonly Range Counts = new(1, 50);
    private static readonly Range Ordinary = new(1, 100);

    private static readonly FrozenDictionary<string, Range> ByName = Name.Table(
        ("id uid pid no by key user creator updater operator owner", Ids),
        ("price amount amt fee cost balance money salary total subtotal payment revenue budget turnover income brokerage", Money),
        ("wage earning expense profit commission rebate bonus deposit refund charge credit debit capital fund spend rent premium", Money),
        ("tax freight shipping postage tip freightamount freightprice postfee shippingfee taxamount deliveryfee", new Range(1, 20, 2)),
        ("discount rate ratio probability confidence utilization accuracy fraction factor", new Range(0.05m, 0.95m, 2, Whole: new Range(5, 50))),
        ("percent percentage progress score", new Range(1, 100, 1)),
        ("taxpercent taxpercentage ratepercentage feepercent feepercentage discountpercent discountpercentage", new Range(2, 20, 1)),
        ("taxrate vatrate interestrate feerate commissionrate", new Range(0.03m, 0.2m, 2, Whole: new Range(3, 20))),
        ("payrate hourlyrate dailyrate unitrate cents outflow inflow receivable payable cash", Money),
        ("exchangerate currencyrate conversionfactor", new Range(0.8m, 7.5m, 4)),
        ("rating star stars", new Range(3, 5, 1)),
        ("cvss cvssscore cvssvscore cvssscorev", new Range(1, 10, 1)),
        ("age", Ages),
        (
            "quantity qty num parcels level priority grade rank sort order seq sequence version attempts retries retrycount retrynumber times",
            new Range(1, 5)
        ),
        ("sortno discnumber tracknumber index ordinal position depth revision precision concurrency replicas scale decimals step", new Range(1, 5)),
        ("count cnt number size length len conn connection", Counts),
        ("wordcount stock inventory sold sales views likes points point followers", new Range(10, 999)),
        ("status state type kind mode source channel scope method way category result reason", new Range(1, 1)),
        ("dayofweek weekday week", new Range(1, 7)),
        ("page pageno pagenum pagenumber pageindex current currentpage enabled valid active", new Range(1, 1)),
        (
            "deleted delete del deletestatus delstatus lockstatus disabled locked offset errorcode errcode retcode resultcode returncode failed",
            new Range(0, 0)
        ),
        ("pagesize limit perpage", new Range(10, 10)),
        ("gender sex", new Range(1, 2)),
        ("weight volume distance", new Range(0.5m, 20, 2)),
        ("personweight userweight memberweight patientweight weightkg", new Range(50, 90, 1)),
        ("personheight userheight memberheight patientheight heightcm", new Range(155, 190)),
        ("width height", new Range(50, 200)),
        ("bytes filesize disksize contentlength", new Range(10_000, 5_000_000)),
        ("lat latitude", new Range(23, 45, 6)),
        ("lng lon longitude", new Range(100, 120, 6)),
        ("year", new Range(2015, 2025)),
        ("expyear expiryyear", new Range(2036, 2040)),
        ("month hour hours", new Range(1, 12)),
        ("day days", new Range(1, 28)),
        ("minute minutes second seconds secs duration interval runtime uptime downtime overtime", new Range(1, 59)),
        ("kb mb gb kbps mbps speed bandwidth quota capacity", new Range(10, 1000)),
        ("ms millis milliseconds latency elapsed", new Range(20, 2000)),
        ("timeout ttl expiresin validity lifetime", new Range(600, 7200)),
        ("zip zipcode postcode postalcode", new Range(100_000, 859_999)),
        ("province city district provincecode citycode districtcode areacode regioncode", new Range(110_000, 659_999)),
        ("decimalpoint decimalplaces digit digits", new Range(2, 2)),
        ("dpi", new Range(300, 300)),
        ("port addr", new Range(8000, 8999)),
        ("temperature", new Range(5, 30, 1)),
        ("statuscode httpstatus httpcode", new Range(200, 200))
    );

    /// <summary>Whether text with this name should spell a number.</summary>
    public static bool IsNumeric(Name name) => name.Find(ByName, Name.None) is not null || name.Singular.Find(ByName, Name.None) == Money;

    public static Func<GenerationState, Value> For(ScalarKind kind, Facets facets, Name name, Name owner)
    {
        var limits = ScalarConversion.RangeOf(kind);
        var isWhole = limits is not null || kind == ScalarKind.BigInteger;
        var usual = UsualRange(name, owner, facets.Description);
        usual = isWhole ? usual.Whole ?? usual : usual;
        var step = StepOf(facets.MultipleOf, isWhole, usual.Decimals);
        var least = Math.Max(facets.Minimum ?? -MaxMagnitude, limits is { } low ? (decimal)low.Least : decimal.MinValue);
        var most = Math.Min(facets.Maximum ?? Math.Max(MaxMagnitude, least), limits is { } high ? (decimal)high.Most : decimal.MaxValue);
        var (first, last) = Multiples(least, most, step, facets);
        while (first > last && !isWhole && facets.MultipleOf is null && step > 1e-9m)
        {
            (first, last) = Multiples(least, most, step /= 10, facets);
        }

        // The usual range where the bounds allow it; else a stretch of the bounds, as near zero as they go.
        var (from, to) = (Math.Max(first, Math.Ceiling(usual.Least / step)), Math.Min(last, Math.Floor(usual.Most / step)));
        if (from > to)
        {
            from = last <= 0 ? Math.Max(first, last - 100) : Math.Max(first, 1);
            to = Math.Max(from, Math.Min(last, from + 100));
        }

        var (usualSpan, wideSpan) = ((long)Math.Min(to - from, MaxMagnitude), (long)Math.Clamp(last - from, 0, 100_000));
        long Span(GenerationState state) => state.NeedsVariety ? wideSpan : usualSpan;
        long Whole(GenerationState state) => (long)from + state.Dice.Between(0, Span(state));
        long Age(GenerationState state) => state.NeedsVariety ? Whole(state) : Times.Age(state);

        Func<GenerationState, Value> make = usual switch
        {
            _ when ReferenceEquals(usual, Ids) && step == 1 && first <= Ids.Least && last >= int.MaxValue => state => state.NextId(),
            _ when ReferenceEquals(usual, Ages) && (step, from, to) == (1, Ages.Least, Ages.Most) => state => Age(state),
            _ when step == 1 && Math.Abs(from) < MaxMagnitude => state => Whole(state),
            _ => state => NumberValue.Of(Draw(state, from, Span(state), step, isChecked: facets.MultipleOf is not null)),
        };
        return kind is ScalarKind.ProtoInt64 or ScalarKind.ProtoUInt64 ? state => new LooseText(make(state).ToString()) : make;
    }

    private static Range RangeOfName(Name name, Name owner)
    {
        // maxUsers counts users, where userIds names them.
        var ofOne = name.Singular.Find(ByName, owner);
        var ofItems = ReferenceEquals(ofOne, Ids) && name.Singular.Last != "id" ? Counts : ofOne;

        // priceNew is a price, but validLoss and userLimit are no flag and no id.
        var ofFirstWord = name.Take(1).Find(ByName, Name.None);
        var isQuantity = ofFirstWord is not null && ofFirstWord.Least < ofFirstWord.Most && !ReferenceEquals(ofFirstWord, Ids);
        return name.Find(ByName, owner) ?? ofItems ?? (isQuantity ? ofFirstWord! : Ordinary);
    }

    private static Range UsualRange(Name name, Name owner, string? description)
    {
        var named = RangeOfName(name, owner);
        if (!ReferenceEquals(named, Ids) && DescribedValues.NumberIn(description) is { } example)
        {
            return new Range(example, example, example.Scale);
        }

        if (DescribedValues.RangeIn(description) is not var (least, most) || (named.Least >= least && named.Most <= most && named.Whole is null))
        {
            return named;
        }

        return new Range(least, most, most - least <= 1 ? 2 : named.Decimals);
    }

    private static decimal StepOf(decimal? multipleOf, bool isWhole, int decimals)
    {
        if (multipleOf is not (>= 1e-9m and <= 1e15m and var step))
        {
            return isWhole ? 1 : new decimal(1, 0, 0, false, (byte)decimals);
        }

        return isWhole
            ? Enumerable.Range(1, 1000).Select(times => step * times).Where(decimal.IsInteger).Select(decimal.Truncate).FirstOrDefault(1)
            : step;
    }

    private static (decimal First, decimal Last) Multiples(decimal least, decimal most, decimal step, Facets facets)
    {
        (least, most) = (Math.Clamp(least, -10 * MaxMagnitude, 10 * MaxMagnitude), Math.Clamp(most, -10 * MaxMagnitude, 10 * MaxMagnitude));
        var (first, last) = (Math.Ceiling(least / step), Math.Floor(most / step));
        return (
            facets.ExcludesMinimum && first * step == facets.Minimum ? first + 1 : first,
            facets.ExcludesMaximum && last * step == facets.Maximum ? last - 1 : last
        );
    }

    // Most validators test multipleOf by dividing doubles, which fails for 0.07 / 0.01; such multiples are passed over.
    private static decimal Draw(GenerationState state, decimal from, long span, decimal step, bool isChecked)
    {
        for (var attempt = 0; ; attempt++)
        {
            var number = (from + state.Dice.Between(0, span)) * step;
            if (!isChecked || attempt == 20 || double.IsInteger((double)number / (double)step))
            {
                return number;
            }
        }
    }

    /// <param name="Whole">The range for an integer field, where that differs.</param>
    private sealed record Range(decimal Least, decimal Most, int Decimals = 0, Range? Whole = null);
}
