using MockServer.Core.Fakes;

namespace MockServer.Core.Generation.Vocabulary;

internal sealed class ChineseLexicon : Lexicon
{
    private static readonly string[] Trades = Split("科技|信息技术|商贸|电子商务|物流|文化传媒");

    // A place or an undertaking has a proper name, as in 启航项目. Anything else is told apart by a quality, as in 通用模板.
    private static readonly string[] Establishments = Split("店|馆|园|场|厂|站|区|中心|机构|项目|平台|系统|应用|程序|频道|直播间|团队|群|社区|酒店|产品|计划|号");
    private static readonly string[] Qualities = Split("默认|通用|标准|常用");

    // The first two digits of a postcode, by the start of the province's name.
    private static readonly Dictionary<string, string> Postcodes = Split(
            """
            北京10|天津30|河北05|山西03|内蒙01|辽宁11|吉林13|黑龙15|上海20|江苏21|浙江31|安徽23|福建36|江西33|山东25|河南45
            湖北43|湖南41|广东51|广西53|海南57|重庆40|四川61|贵州55|云南65|西藏85|陕西71|甘肃73|青海81|宁夏75|新疆83
            """
        )
        .ToDictionary(entry => entry[..2], entry => entry[2..]);

    private static readonly string[] FamilyNames = Split(
        "王wang|李li|张zhang|刘liu|陈chen|杨yang|黄huang|赵zhao|吴wu|周zhou|徐xu|孙sun|马ma|朱zhu|胡hu|郭guo|何he|林lin"
    );
    private static readonly string[] GivenNames = Split(
        """
        伟wei|芳fang|娜na|敏min|静jing|磊lei|洋yang|勇yong|杰jie|涛tao|超chao|欣怡xinyi|子涵zihan|浩然haoran|梓轩zixuan|雨婷yuting|晨阳chenyang
        佳琪jiaqi|思远siyuan|嘉俊jiajun|建国jianguo|志强zhiqiang|秀英xiuying|晓明xiaoming|文博wenbo|丽华lihua|海燕haiyan|俊杰junjie
        """
    );

    public ChineseLexicon(string locale)
        : base(locale)
    {
        Greeting = "你好，";
        Currency = "CNY";
        TimeZone = "Asia/Shanghai";
    }

    public override string[] WordsOf(Wordlist list) => list.Chinese;

    public override string NameOf(string noun, Dice dice) =>
        (Establishments.Any(ending => noun.EndsWith(ending, StringComparison.Ordinal)) ? base.NameOf(noun, dice) : dice.Pick(Qualities)) + noun;

    public override Person Person(Dice dice)
    {
        var (family, given) = (dice.Pick(FamilyNames), dice.Pick(GivenNames));
        var length = given.AsSpan().IndexOfAnyInRange('a', 'z');
        return new Person(given[..length], family[..1], family[..1] + given[..length], family[1..] + given[length..] + dice.Digits(2));
    }

    public override Place Place(Dice dice)
    {
        var (province, city, county) = Chinese.Place(dice);
        return new Place(city == province + "市" ? city : province, city, county, $"{Postcodes[province[..2]]}00{dice.Digits(2)}");
    }

    public override string Street(Dice dice) => Chinese.Street(dice);

    public override string Address(Place place, Dice dice) =>
        (place.Province == place.City ? "" : place.Province) + place.City + place.District + Street(dice);

    public override string Country(Dice dice) => "中国";

    public override string Company(Dice dice) =>
        $"{Chinese.Place(dice).City.TrimEnd('市')}{dice.Pick(Wordlists.ByName["name"].Chinese)}{dice.Pick(Trades)}有限公司";

    public override string Mobile(Dice dice) => Chinese.Mobile(dice);
}
