using System.Collections.Frozen;
using MockServer.Core.Fakes;
using MockServer.Core.Generation.Codes;
using MockServer.Core.Types;
using MockServer.Core.Values;
using Text = System.Func<MockServer.Core.Generation.GenerationState, string>;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>Text that suits a field's name or format. Hosts and addresses are those set aside for examples.</summary>
internal static class Texts
{
    /// <summary>The length of a picture's <c>data:</c> URL, with some to spare.</summary>
    public const int InlinePictureLength = 200;

    private const int MaxLabelWords = 3;
    private const string Hex = "0123456789abcdef";
    private const string Capitals = "ABCDEFGHJKLMNPQRSTUVWXYZ";

    private static readonly Png Square = new(64, 64);

    private static readonly FrozenSet<string> People = Name.Set(
        """
        user customer member person employee staff student teacher author owner contact buyer seller receiver sender recipient consignee manager
        driver patient doctor admin operator creator profile passenger guest friend holder cardholder payer payee applicant actor leader
        lecturer instructor tutor clerk cashier supervisor candidate participant attendee visitor subscriber borrower reviewer approver
        responder technician engineer developer assignee individual shopper traveler resident nurse coach player
        caller callee referrer inviter gifter signer witness guardian spouse landlord salesman salesperson purchaser consignor
        """
    );

    private static readonly FrozenSet<string> Goods = Name.Set("product prod goods item sku spu commodity material line cart");
    private static readonly FrozenSet<string> Pictures = Name.Set(
        """
        avatar image img photo pic picture icon logo thumbnail thumb cover banner portrait screenshot poster qrcode favicon gallery headimg
        headimgurl
        """
    );

    // A friendlyName is a name like any other.
    private static readonly FrozenSet<string> KindsOfName = Name.Set("display friendly short unique public internal preferred localized");
    private static readonly FrozenSet<string> Writings = Name.Set("article blog news post topic course book chapter");
    private static readonly FrozenSet<string> Messages = Name.Set("message messages msg email mail chat sms conversation");

    // A runtimeName is a runtime, where a ruleName is no rule.
    private static readonly FrozenSet<string> NamedByValue = Name.Set(
        """
        runtime engine framework command variable collection provider browser os environment namespace queue algorithm protocol currency language
        color zone cluster schema database event action scope timezone license plan font metric priority genre industry carrier domain subdomain
        version realm network locality phase cpu jvm room building material season quarter weekday unit
        """
    );

    // These are told apart by a quality, as in "Standard policy", and have no proper name.
    private static readonly FrozenSet<string> Arrangements = Name.Set(
        """
        policy rule ruleset template profile configuration config setting workflow subscription charge fee deduction allowance rate tax schedule
        shift break layout view filter report form connector integration webhook pipeline contract process checklist
        """
    );

    // A deviceInfo or a captchaText holds the device or the captcha, and no prose about it.
    private static readonly FrozenSet<string> ShownByValue = Name.Set(
        """
        icp device seat ip express browser os captcha keyword keywords search button error exception reason warning notice address contact version
        location spec sku bank copyright label tag question answer tip help footer greeting terms
        """
    );

    private static readonly FrozenSet<string> Prose = Name.Set("description desc describe summary detail details info content text body message");

    // The word list that describes each kind of thing.
    private static readonly FrozenDictionary<string, string> ProseOfSubject = Name.Table(
        ("payment pay transaction transfer invoice bill charge purchase statement receipt payout expense order trade income", "paymentpurpose"),
        ("error exception failure fail bounce violation alarm alert fault", "error"),
        ("issue ticket problem incident bug complaint dispute defect", "problem"),
        ("log run execution execute sync audit operation result", "logline"),
        ("company store shop merchant organization brand supplier vendor enterprise", "companyintro"),
        ("version release upgrade changelog", "releasenote"),
        ("coupon promotion discount campaign voucher offer", "offertext"),
        ("role permission", "roletext"),
        ("refund cancellation rejection leave return aftersale", "reason"),
        ("warning", "warning"),
        ("notice announcement notification", "notice")
    );

    private static readonly FrozenSet<string> Files = Name.Set("file attachment storage upload document");

    private static readonly FrozenDictionary<string, Text> ByName = Name.Table<Text>(
        ("firstname givenname", state => Person(state).Given),
        ("middlename", state => state.Lexicon.Person(state.Dice).Given),
        ("lastname familyname surname", state => Person(state).Family),
        ("fullname realname truename nickname nick displayname consignee linkman", state => Person(state).Full),
        ("by author owner creator operator modifier updater receiver sender recipient contact assignee manager", AnotherPerson),
        ("leader man person maintainer reviewer approver auditor handler director principal actor customer member", AnotherPerson),
        ("payee payer beneficiary guarantor buyer seller employee staff teacher lecturer student applicant holder reporter", AnotherPerson),
        ("artist writer editor composer speaker organizer supervisor requester inviter committer contributor signer", AnotherPerson),
        ("username login loginname account handle user identity wechat screenname weixin twitter skype", state => Person(state).Handle),
        ("email mail emailaddress", state => Person(state).Handle + "@example.com"),
        ("mobile phone tel telephone cellphone fax phonenumber phoneno phonenum mobileno mobilenumber", Mobile),
        ("telephonenumber faxnumber nationalnumber contactnumber msisdn hotline telno cell callerid", Mobile),
        ("idcard idcardno idcardnumber idno idnumber identitycard identityno certno", state => Chinese.IdNumber(state.Dice, Times.Birthday(state))),
        ("province state provincename statename region regionname", state => Place(state).Province),
        ("city cityname town locality location destination stop station municipality place birthplace hometown", state => Place(state).City),
        ("district county area districtname countyname areaname sublocality neighborhood suburb", state => Place(state).District),
        ("provincecode", state => RegionCode(state)[..2] + "0000"),
        ("citycode", state => RegionCode(state)[..4] + "00"),
        ("districtcode countycode areacode regioncode adcode", RegionCode),
        ("zip zipcode postcode postalcode", state => Place(state).Zip),
        ("street streetname road addressline addressdetail detailaddress streetaddress", state => state.Lexicon.Street(state.Dice)),
        ("addresspath regionpath areapath", state => $"{Place(state).Province},{Place(state).City},{Place(state).District}"),
        ("address addr", state => state.Lexicon.Address(Place(state), state.Dice)),
        ("country countryname nationality", state => state.Lexicon.Country(state.Dice)),
        ("countrycode market", state => state.Lexicon.CountryCode()),
        ("currency currencycode", state => state.Lexicon.Currency),
        ("locale", state => state.Lexicon.Locale),
        ("language lang languagecode", state => state.Lexicon.Locale[..2]),
        ("timezone zoneid tz", state => state.Lexicon.TimeZone),
        ("company companyname merchantname suppliername supplier vendor vendorname manufacturer publisher", Company),
        ("organization organizationname orgname tenantname businessname enterprisename", Company),
        ("merchant employer employername counterparty partner business enterprise legalname tradingname mchname corpname agency", Company),
        ("product goods suggest", Product),
        ("id uid pid sid identifier userid sub", state => state.NextId().ToString()),
        ("uuid guid requestid correlationid idempotencykey", state => state.Dice.Uuid().ToString()),
        ("no number num sn serial", state => $"{Times.Text(state, Phase.Created, ScalarKind.LocalDate).Replace("-", "")}{state.NextId():00000000}"),
        ("cardno cardnumber bankcard bankaccount accountno accountnumber", CardNumber),
        ("code ref reference", state => state.Dice.Characters(Capitals, 2) + state.Dice.Digits(6)),
        ("barcode ean isbn upc gtin", state => state.Lexicon.Faker(state.Dice).Commerce.Ean13()),
        ("token tokenized jwt secret key hash md sign signature nonce noncestr traceid sessionid openid unionid etag checksum", HexText(32)),
        ("cursor thumbprint salt", HexText(32)),
        ("challenge fingerprint ticket credential session cookie marker kid apikey appkey accesskey secretkey hmac", HexText(32)),
        ("sha commit commitref revision", HexText(40)),
        ("digest", state => "sha256:" + state.Dice.Characters(Hex, 64)),
        ("base cert certificate pem publickey privatekey ciphertext blob", Base64),
        ("password pwd passwd pass passphrase passcode", state => state.Dice.Characters(Capitals, 2) + state.Dice.Characters(Hex, 10)),
        ("url uri link href website homepage endpoint webhook callback returnto video audio permalink gateway weburl urlbase hook self profile", Url),
        ("src webaddress download", Url),
        ("hexcolor colorcode bgcolor backgroundcolor textcolor fontcolor themecolor", state => "#" + state.Dice.Characters(Hex, 6)),
        ("host hostname fqdn domain domainname server", state => $"app{state.Dice.Between(1, 99)}.example.com"),
        ("ip ipaddress ipaddr ipv remoteaddress clientaddress", state => $"192.0.2.{state.Dice.Between(1, 254)}"),
        ("mac macaddress", state => state.Lexicon.Faker(state.Dice).Internet.Mac()),
        ("useragent ua logagent", state => state.Lexicon.Faker(state.Dice).Internet.UserAgent()),
        ("html richtext", Html),
        ("userinfo memberinfo userjson", UserAsJson)
    );

    private static readonly FrozenDictionary<string, Text> Known = ByName
        .Concat(Terms.ByName.Select(term => KeyValuePair.Create(term.Key, Term(term.Value))))
        .Concat(Wordlists.ByName.Select(list => KeyValuePair.Create(list.Key, Words(list.Value))))
        .ToFrozenDictionary();

    private static readonly FrozenDictionary<string, Text> ByFormat = Name.Table<Text>(
        ("email idn-email", ByName["email"]),
        ("uuid guid", ByName["uuid"]),
        ("hostname idn-hostname", ByName["host"]),
        ("ipv4", ByName["ip"]),
        ("password", ByName["password"]),
        ("phone-number phone", ByName["phone"]),
        ("currency", ByName["currency"]),
        ("http-method", Known["httpmethod"]),
        ("ipv6", state => $"2001:db8::{state.Dice.Between(1, 0xffff):x}"),
        ("uri url iri uri-reference iri-reference uri-template", Url),
        ("byte base64 binary", Base64),
        ("duration", state => $"PT{state.Dice.Between(1, 59)}M"),
        ("int32 int64 uint32 uint64", ByName["id"]),
        ("decimal double float number", state => $"{state.Dice.Between(10, 999)}.{state.Dice.Digits(2)}"),
        ("json-pointer", _ => "/items/0"),
        ("relative-json-pointer", _ => "0/items"),
        ("regex", _ => "^[a-z]+$"),
        ("json", _ => "{}")
    );

    /// <summary>For a name that means nothing here. Most such fields are a setting or a kind.</summary>
    public static Text Fallback { get; } = Term(["default", "standard", "general", "basic"]);

    public static bool IsPicture(Name name) =>
        Pictures.Contains(name.Singular.Last)
        || name.Words is [.., "qr", "code"]
        || (name.Singular.Last is "url" or "uri" or "link" or "path" or "src" && name.HasAny(Pictures));

    public static bool KnowsNamesOf(Name subject) =>
        People.Contains(subject.Last) || Goods.Contains(subject.Last) || Known.ContainsKey(subject.Last + "name");

    /// <summary>Null if the format is unknown.</summary>
    public static Text? OfFormat(string? format) => ByFormat.GetValueOrDefault(format ?? "");

    /// <summary>A <c>data:</c> URL, which a browser shows with no host to ask.</summary>
    public static string InlinePicture(GenerationState state) =>
        "data:image/png;base64," + Convert.ToBase64String(Square.In(state.Dice.Next(0x1000000)));

    /// <summary>Null if the name means nothing here.</summary>
    public static Text? OfName(Name name, Name owner) =>
        InContext(name, owner) ?? name.Find(Known, owner) ?? InContext(name.Singular, owner) ?? name.Singular.Find(Known, owner);

    /// <summary>Whether the name says no more than its last word does: <c>billingName</c>, but not <c>firstName</c>.</summary>
    public static bool KnowsOnlyLastWord(Name name, Name owner) => OfName(name, owner) == Known.GetValueOrDefault(name.Singular.Last);

    /// <summary><c>Standard policy</c> for a <c>policyName</c>. Null for a thing that has a proper name.</summary>
    public static Text? NameByQuality(Name name, Name owner)
    {
        var subject = name.Words is [.., var before, _] ? before : owner.Last;
        string[] names = [$"Standard {subject}", $"Default {subject}", $"Custom {subject}"];
        return Arrangements.Contains(subject) ? Words(Wordlists.ByName["name"] with { English = names }) : null;
    }

    // The words whose meaning depends on what they belong to.
    private static Text? InContext(Name name, Name owner)
    {
        var isAlone = name.Words.Length == 1;
        var subject = name.Words is [.., var before, _] ? before : owner.Last;
        var isOfPlace = subject is "address" or "location" or "billing" or "shipping" || People.Contains(subject);
        var isOfGoods = Goods.Contains(subject) || (subject is "sub" or "detail" && (name.HasAny(Goods) || owner.HasAny(Goods)));
        return name.Last switch
        {
            "name" when subject is "real" or "original" && (name.HasAny(Files) || Files.Contains(owner.Last)) => Known["filename"],
            "name" when !isAlone && KindsOfName.Contains(subject) && owner.Words.Length > 0 => OfName(name.Without(subject), owner),
            "name" when name.Words is [.., var whose, "full", _] && Known.ContainsKey(whose + "name") && !People.Contains(whose) => Known[
                whose + "name"
            ],
            "name" when NamedByValue.Contains(subject) && name.Find(Known, owner) == Known["name"] => Known[subject],
            "name" when subject == "address" || (People.Contains(subject) && name.Key != "username") => Known["fullname"],
            "name" or "title" when Goods.Contains(subject) => Product,
            "title" or "description" or "desc" or "detail" or "brief" or "subtitle" or "intro" when isOfGoods => Known["review"],
            "content" or "body" or "text" or "message" when subject is "comment" or "comm" or "review" or "reply" or "evaluation" => Known[
                "commenttext"
            ],
            "content" or "body" or "text" when isAlone && owner.HasAny(Messages) => Known["chatmessage"],
            "content" or "body" or "text" or "summary" or "description" or "intro" when Writings.Contains(subject) => Known["articletext"],
            "name" when name.Key == "fullname" && !People.Contains(owner.Last) && owner.Last is not ("" or "account")
                && Known.ContainsKey(owner.Last + "name") => Known[owner.Last + "name"],
            "info" or "text" or "detail" or "details" or "content" when !isAlone && ShownByValue.Contains(subject) => OfName(
                name.Take(name.Words.Length - 1),
                owner
            ),
            _ when Prose.Contains(name.Last) && ProseOf(name, subject, owner) is { } prose => prose,
            "title" or "position" when People.Contains(subject) => Known["job"],
            _ when name.First == "metadata" && !isAlone && OfName(name.Skip(1), owner) is null => Known["metadata"],
            "to" or "from" or "cc" or "bcc" when subject is "email" or "mail" => Known["email"],
            "to" or "from" when subject is "call" or "sms" => Known["phone"],
            "time" when Times.IsSpan(name) => Known["duration"],
            "state" when !isOfPlace => Known["status"],
            "line" or "detail" when owner.Words.Contains("address") => Known["street"],
            "label" when !isAlone => LabelOf(name.Take(name.Words.Length - 1), owner),
            "category" or "name" when (name.Last == "category" || subject == "category") && owner.HasAny(Writings) => Known["rubric"],
            "suffix" when isAlone || Files.Contains(subject) => Known["fileext"],
            "format" when isAlone => Known["fileformat"],
            "method" when isAlone && !Known.ContainsKey(owner.Last + "method") => Known["httpmethod"],
            "code" when subject == "post" && owner.Last is "post" or "position" => Known["code"],
            "value" when isAlone && subject is "reaction" or "key" or "token" or "secret" or "email" or "phone" or "tag" or "label" => Known[subject],
            "ids" => state => $"{state.NextId()},{state.NextId()}",
            _ => null,
        };
    }

    // Null where the name has a list of its own, as a buyerMessage has, or where nothing is known of the subject.
    private static Text? ProseOf(Name name, string subject, Name owner)
    {
        if (name.Find(Known, owner) != Known.GetValueOrDefault(name.Last))
        {
            return null;
        }

        var list = ProseOfSubject.GetValueOrDefault(subject);
        if (name.Last == "message")
        {
            return list is "error" or "warning" or "problem" or "notice" or "logline" ? Known[list] : null;
        }

        return list is null ? null : Known[list];
    }

    // A paymentMethodLabel shows the payment method, and an unlockAccountLabel says "Unlock account".
    private static Text LabelOf(Name labelled, Name owner)
    {
        if (CodeNames.IsCoded(labelled) && OfName(Name.Of($"{labelled} name"), owner) is { } shown && shown != Known["name"])
        {
            return shown;
        }

        var words = string.Join(' ', labelled.Words.TakeLast(MaxLabelWords));
        return Words(Wordlists.ByName["label"] with { English = [char.ToUpperInvariant(words[0]) + words[1..]] });
    }

    private static Text Term(string[] choices) => state => WithDigits(state.Dice.Pick(choices), state.Dice);

    private static Text Words(Wordlist list) => state => WithDigits(state.Dice.Pick(state.Lexicon.WordsOf(list)), state.Dice);

    private static string WithDigits(string text, Dice dice) =>
        text.Contains('#') ? string.Concat(text.Select(character => character == '#' ? (char)('0' + dice.Next(10)) : character)) : text;

    private static string Mobile(GenerationState state) => state.Lexicon.Mobile(state.Dice);

    private static Text HexText(int length) => state => state.Dice.Characters(Hex, length);

    private static string Base64(GenerationState state) => Convert.ToBase64String(state.Dice.Uuid().ToByteArray());

    private static string AnotherPerson(GenerationState state) => state.Lexicon.Person(state.Dice).Full;

    private static string Company(GenerationState state) => state.Lexicon.Company(state.Dice);

    private static string CardNumber(GenerationState state) => state.Lexicon.Faker(state.Dice).Finance.CreditCardNumber().Replace("-", "");

    private static string Product(GenerationState state) => $"{Known["brand"](state)} {Known["merchandise"](state)}";

    private static string Html(GenerationState state) => $"<p>{Known["description"](state)}</p>";

    private static string Url(GenerationState state) => $"https://www.example.com/{state.Dice.Characters(Hex, 8)}";

    // Callers parse it, and look for the id under any of its usual names.
    private static string UserAsJson(GenerationState state)
    {
        var id = state.NextId();
        return Value.Map(("id", id), ("uid", id), ("userId", id), ("username", Person(state).Handle)).ToString();
    }

    private static string RegionCode(GenerationState state) => Chinese.RegionCode(Place(state).Province) ?? Place(state).Zip.PadRight(6, '0');

    private static Person Person(GenerationState state)
    {
        state.Scene = state.Scene with { Person = state.Scene.Person ?? state.Lexicon.Person(state.Scene.DiceFor("person")) };
        return state.Scene.Person;
    }

    private static Place Place(GenerationState state)
    {
        state.Scene = state.Scene with { Place = state.Scene.Place ?? state.Lexicon.Place(state.Scene.DiceFor("place")) };
        return state.Scene.Place;
    }
}
