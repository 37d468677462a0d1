using System.IO.Compression;
using System.Text;

namespace MockServer.Importers.Tests;

/// <summary>Values as documents describe them.</summary>
public class BelievableValueTests
{
    [Theory]
    [InlineData("status", "string", "状态 0正常 1停用", "^0$")]
    [InlineData("status", "integer", "状态：0->禁用；1->启用", "^1$")]
    [InlineData("state", "integer", "1.未激活 2.已激活", "^2$")]
    [InlineData("status", "integer", "locked(3), active(4)", "^4$")]
    [InlineData("pay", "integer", "7: cash, 8: card", "^[78]$")]
    [InlineData("menuType", "string", "菜单类型（M目录 C菜单）", "^[MC]$")]
    [InlineData("removed", "integer", "是否删除 1否 2是", "^1$")]
    [InlineData("kind", "string", "Either `api` or `browser`.", "^(api|browser)$")]
    [InlineData("kind", "string", "Possible values: **card**, **bank**.", "^(card|bank)$")]
    [InlineData("sharing", "string", "It could be one of: team, link or nobody.", "^(team|link|nobody)$")]
    [InlineData("level", "string", "The level of the robot, project or system", "^(project|system)$")]
    [InlineData("holderType", "string", "Who holds it: u for a user, g for a group", "^[ug]$")]
    [InlineData("type", "string", "It can be changed later, by anyone.", "^(STANDARD|NORMAL|DEFAULT)$")]
    [InlineData("upstream", "string", "The name of the branch that it follows", "^(main|develop|release-1.[0-9])$")]
    [InlineData("toolchain", "string", "The compiler (e.g. gcc-12.2)", "^gcc-12.2$")]
    [InlineData("lastip", "string", "最后登录IP", "^192.0.2.[0-9]+$")]
    [InlineData("emailForInvoices", "string", "", "@example.com$")]
    [InlineData("shippingMethod", "string", "", "^(standard|express)$")]
    [InlineData("password", "string", "长度6到20位", "^.{12}$")]
    [InlineData("width", "integer", "Between 1 and 2 thousand", "^[0-9]{2,3}$")]
    [InlineData("isTop", "integer", "", "^[01]$")]
    [InlineData("free", "integer", "是否包邮", "^[01]$")]
    [InlineData("createUser", "number", "", "^[0-9]{6}$")]
    [InlineData("sjh", "string", "手机号", "^1[0-9]{10}$")]
    [InlineData("cityCode", "string", "", "^[0-9]{6}$")]
    [InlineData("flavour", "string", "For example, `vanilla`.", "^vanilla$")]
    [InlineData("allowMethods", "string", "", "^(GET|POST|PUT)$")]
    [InlineData("bufferTime", "string", "缓冲时间", "^[0-9]+[mh]$")]
    [InlineData("serverAddr", "string", "", "^192.0.2.[0-9]+:8080$")]
    [InlineData("birthdayPrivilegeTime", "integer", "是否有生日特权", "^[01]$")]
    [InlineData("expiresAt", "integer, format: int64", "In seconds since 1970", "^[0-9]{10}$")]
    [InlineData("avatarUrl", "string", "", "^data:image/png;base64,iVBOR")]
    public void Generate_AField_FollowsItsNameAndDescription(string name, string type, string description, string pattern) =>
        AssertAlwaysMatches(pattern, name, $"type: {type}, description: '{description}'", "zh_CN");

    [Theory]
    [InlineData("canDraw", "number", "可提现金额", @"^[0-9]{2,3}(\.[0-9]+)?$")]
    [InlineData("contactDetail", "string", "收货人详细地址（必填）", "[路街道][0-9]+号$")]
    [InlineData("license", "string", "营业执照", "^data:image/png")]
    [InlineData("provinceCode", "string", "省份", "^[0-9]{2}0000$")]
    [InlineData("code", "string", "短信验证码", "^[0-9]{6}$")]
    [InlineData("post", "string", "所在岗位", "(师|经理|会计|专员)$")]
    [InlineData("value", "string", "页面配置", "^{}$")]
    [InlineData("tplName", "string", "运费模板名称", "^(默认|通用|标准|常用)运费模板$")]
    [InlineData("cached", "string", "页面是否缓存", "^[01]$")]
    [InlineData("validTime", "integer", "有效天数", "^[0-9]{1,2}$")]
    [InlineData("reach", "string", "可见范围：本人、本部门、全部", "^本人$")]
    [InlineData("pageType", "string", "页面类型：home首页、own自定义", "^(home|own)$")]
    [InlineData("billState", "string", "状态：OUT(已出账),PAY(已付款)", "^(OUT|PAY)$")]
    [InlineData("progress", "number", "完成进度（0~1）", @"^(0(\.[0-9]+)?|1(\.0+)?)$")]
    public void Generate_AChineseDescription_IsReadFromTheEndOfItsFirstPhrase(string name, string type, string description, string pattern) =>
        AssertAlwaysMatches(pattern, name, $"type: {type}, description: '{description}'", "zh_CN");

    [Theory]
    [InlineData("changedBy", "string", "The email address of whoever changed it.", "@example.com$")]
    [InlineData("surname", "string", "When the party is a person, their family name.", @"^\p{Lu}\D+$")]
    [InlineData("origin", "string", "Required. Specifies the [URL](https://example.com/help) to call.", "^https://www")]
    [InlineData("from", "string", "The phone number that made the call.", @"^\+1[0-9]{10}$")]
    [InlineData("field", "string", "Which one, such as `due_date`.", "^(name|status|created_at)$")]
    [InlineData("stream", "string", "A segment of the market, such as Finance or Retail.", "^Finance$")]
    [InlineData("timezone", "string", "Applies to dates such as `due_date`.", "^America/New_York$")]
    [InlineData("opensTime", "string", "In the form HH:mm.", "^[0-9]{2}:[0-9]{2}$")]
    [InlineData("sentTime", "string", "As yyyy-MM-dd HH:mm:ss.", "^2025-[0-9-]{5} [0-9:]{8}$")]
    [InlineData("runTime", "integer", "Run time, in minutes.", "^[0-9]{1,2}$")]
    [InlineData("updated", "integer", "The number of rows updated.", "^[0-9]{1,2}$")]
    [InlineData("sentAt", "integer, format: int64", "A Unix timestamp.", "^[0-9]{10}$")]
    [InlineData("answered", "integer", "The HTTP status of the reply.", "^200$")]
    [InlineData("state", "string", "The state of the billing address", @"^\p{Lu}\p{Ll}")]
    [InlineData("mandateDb", "string", "The mandate identifier", "^[0-9]{6}$")]
    [InlineData("view", "string", "Valid values are: * ReadOnly * Editable", "^(ReadOnly|Editable)$")]
    [InlineData("scratch", "string", "Reserved. Indicates whether it is used.", "^[01]$")]
    [InlineData("vat", "number", "A percentage, e.g. 12.5", @"^12\.5$")]
    [InlineData("mark", "integer", "A mark between 200 and 203.", "^20[0-3]$")]
    public void Generate_AnEnglishDescription_SaysWhatTheNameDoesNot(string name, string type, string description, string pattern) =>
        AssertAlwaysMatches(pattern, name, $"type: {type}, description: '{description}'", "en");

    [Theory]
    [InlineData("maxUsers", "integer", "^[0-9]{1,2}$")]
    [InlineData("numberOfItems", "string", "^[0-9]{1,2}$")]
    [InlineData("daysWithNegativeBalance", "integer", "^[0-9]{1,2}$")]
    [InlineData("timeToRespondSeconds", "integer, format: int64", "^[0-9]{1,2}$")]
    [InlineData("validUntil", "string", "^2036-")]
    [InlineData("permissionsAdded", "string", "^(read|write|manage)$")]
    [InlineData("newpassword", "string", "^[A-Z]{2}[0-9a-f]{10}$")]
    [InlineData("pricingMethod", "string", "^(standard|manual|automatic)$")]
    [InlineData("method", "string", "^(GET|POST|PUT)$")]
    [InlineData("configKey", "string", "^[a-z]+_[a-z]+$")]
    [InlineData("runtimeName", "string", "^(node|java|python)$")]
    [InlineData("unlockAccountLabel", "string", "^Unlock account$")]
    [InlineData("rowNumber", "string", "^[1-3]$")]
    [InlineData("brandIdDefault", "string", "^[0-9]{6}$")]
    [InlineData("ifCode", "string", "^[A-Z]{2}[0-9]{6}$")]
    public void Generate_ANameOfSeveralWords_FollowsTheWordThatDecides(string name, string type, string pattern) =>
        AssertAlwaysMatches(pattern, name, $"type: {type}", "en");

    [Theory]
    [InlineData("committed", "string", "", "^[01]$")]
    [InlineData("useScratchPad", "string", "", "^[01]$")]
    [InlineData("provinceValidated", "string", "", "^[01]$")]
    [InlineData("underline", "string", "When set to **true**, the text has a line under it.", "^(true|false)$")]
    [InlineData("showApi", "integer", "在文档中展示", "^[01]$")]
    [InlineData("retryable", "integer", "", "^[01]$")]
    public void Generate_ANumberOrTextThatReadsAsYesOrNo_IsAFlag(string name, string type, string description, string pattern) =>
        AssertAlwaysMatches(pattern, name, $"type: {type}, description: '{description}'", "en");

    [Theory]
    [InlineData("useIntegral", "使用积分")]
    [InlineData("payable", "")]
    public void Generate_AQuantityThatIsNamedLikeAFlag_StaysAQuantity(string name, string description) =>
        AssertAlwaysMatches("^[0-9]{2,3}$", name, $"type: integer, description: '{description}'", "zh_CN");

    [Theory]
    [InlineData("domainName", "", @"\.example\.com$")]
    [InlineData("policyName", "", "^(Standard|Default|Custom) policy$")]
    [InlineData("deviceInfo", "", "^(iPhone|Pixel|Desktop)")]
    [InlineData("transferDescription", "", "^(Monthly|Office|Consulting|Online) ")]
    [InlineData("minimumQuestions", "", "^[0-9]{1,2}$")]
    [InlineData("brandIdFallback", "", "^[0-9]{6}$")]
    [InlineData("emailItalian", "", "@example.com$")]
    [InlineData("network", "The name of the city that it serves.", @"^\p{Lu}")]
    [InlineData("currency_code", "Always `null` if `other_currency_code` is set.", "^USD$")]
    public void Generate_ATextWhoseLastWordSaysLittle_FollowsItsSubject(string name, string description, string pattern) =>
        AssertAlwaysMatches(pattern, name, $"type: string, description: '{description}'", "en");

    [Fact]
    public void Generate_AnUnknownChineseNoun_IsNamedByAQuality() =>
        AssertAlwaysMatches("^(默认|通用|标准|常用)印章$", "yz", "type: string, description: 印章", "zh_CN");

    [Fact]
    public void Generate_AWarningsMessage_DoesNotSaySuccess()
    {
        var mock = Schemas.Returning("warning: { properties: { code: { type: string }, message: { type: string } } }");

        Assert.Matches("removed soon|incomplete", mock.Json("GET /things/1").At("warning.message"));
    }

    [Fact]
    public void Generate_AListOfScalars_FollowsTheListsDescription()
    {
        var mock = Schemas.Returning("copies: { type: array, items: { type: string }, description: Email addresses that get a copy. }");

        Assert.EndsWith("@example.com", mock.Json("GET /things/1").At("copies[0]"));
    }

    [Fact]
    public void Generate_AnUntypedFieldThatIsDescribedAsAnObject_IsAnObject() =>
        Assert.IsType<Core.Values.MapValue>(
            Schemas.Returning("addons: { description: An object with the results. }").Json("GET /things/1")["addons"]
        );

    [Theory]
    [InlineData("1 成功，0 失败", "1")]
    [InlineData("状态码，成功为200", "200")]
    [InlineData("200 on success", "200")]
    public void Generate_AnEnvelopesDescribedCode_IsTheOneForSuccess(string description, string code) =>
        Assert.Equal(
            code,
            Schemas.Returning($"code: {{ type: integer, description: '{description}' }}, msg: {{ type: string }}").Json("GET /things/1").At("code")
        );

    [Fact]
    public void Generate_ANameBesideAPhoneAndASex_IsAPersons() =>
        Assert.Contains(
            " ",
            Schemas.Returning("name: { type: string }, phone: { type: string }, sex: { type: string }").Json("GET /things/1").At("name")
        );

    [Fact]
    public void Generate_APageWhoseNumbersAreAllDoubles_HasAWholeTotal() =>
        Assert.Equal("100", Schemas.Returning("total: { type: number }, records: { type: array }").Json("GET /things/1").At("total"));

    [Theory]
    [InlineData("Last-Modified", @"^\w{3}, \d\d \w{3} 2025 [\d:]{8} GMT$")]
    [InlineData("Expires", @"^\w{3}, \d\d \w{3} 2036 [\d:]{8} GMT$")]
    [InlineData("Set-Cookie", @"^\w+=\w+; Path=/")]
    [InlineData("ETag", "^\"[0-9a-f]+\"$")]
    public void Generate_AStandardHeader_IsInItsOwnGrammar(string name, string pattern) =>
        Assert.Matches(
            pattern,
            Schemas.Responding($"{{ headers: {{ {name}: {{ schema: {{ type: string }} }} }} }}").Http("GET /things/1").Headers.At(name)
        );

    [Fact]
    public void Generate_Csv_HasAHeadAndARowForEachItem()
    {
        var mock = Schemas.Responding(
            "{ content: { text/csv: { schema: { type: array, items: { properties: { id: { type: integer }, a: { enum: ['x,y'] } } } } } } }"
        );

        Assert.Matches("^id,a\r\n([0-9]+,\"x,y\"\r\n){2,3}$", mock.Http("GET /things/1").Body!.ToText());
    }

    [Fact]
    public void Generate_APdf_HasATableThatPointsAtItsObjects()
    {
        var pdf = Encoding.ASCII.GetString(File("application/pdf"));

        var table = pdf[int.Parse(pdf.Split('\n')[^3])..].Split('\n');

        Assert.Equal(("%PDF-", "xref"), (pdf[..5], table[0]));
        Assert.All(Enumerable.Range(1, 5), number => Assert.StartsWith($"{number} 0 obj", pdf[int.Parse(table[number + 2][..10])..]));
    }

    [Fact]
    public void Generate_AZip_Opens() => Assert.Single(new ZipArchive(new MemoryStream(File("application/zip"))).Entries);

    [Theory]
    [InlineData("image/jpeg", "64")]
    [InlineData("image/gif", "1")]
    public async Task Generate_APicture_IsReadByJava(string mediaType, string width)
    {
        using var folder = new TempFolder();
        await System.IO.File.WriteAllBytesAsync(folder.PathOf("picture"), File(mediaType));
        var reader = folder.Write(
            "Read.java",
            """
            class Read {
                public static void main(String[] args) throws Exception {
                    System.out.print(javax.imageio.ImageIO.read(new java.io.File(args[0])).getWidth());
                }
            }
            """
        );

        Assert.Equal(width, await Outside.RunAsync(Outside.Program("java"), ["-Djava.awt.headless=true", reader, folder.PathOf("picture")]));
    }

    private static void AssertAlwaysMatches(string pattern, string name, string schema, string locale)
    {
        var mock = Schemas.Returning($"id: {{ type: integer }}, {name}: {{ {schema} }}", locale: locale);

        Assert.All(Enumerable.Range(1, 20), n => Assert.Matches(pattern, mock.Json($"GET /things/{n}").At(name)));
    }

    private static byte[] File(string mediaType) =>
        Schemas.Responding($"{{ content: {{ {mediaType}: {{ schema: {{ type: string, format: binary }} }} }} }}").Http("GET /things/1").Bytes!;
}
