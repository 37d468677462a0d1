using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>A Chinese description opens with a noun phrase, whose end says what the field is: 收货人手机号 is a 手机号.</summary>
internal static partial class ChineseDescriptions
{
    private const int MaxNounLength = 4;

    // These are surer than the field's name, which is often pinyin or loose English. Each row is a known name, and its endings.
    private static readonly FrozenDictionary<string, Name> ExactTerms = Table(
        """
        fullName 姓名 联系人 负责人 收货人 法人 作者 真实名字 开户名 账户名 人名称 者名称 员名称 客户名称
        fullName 经办人 制单人 申请人名 发件人 收件人 寄件人 医生名称 学生名称 员工名称 教师名称
        nickname 昵称
        username 用户名 登录名 登录账号 用户账号 微信号
        password 密码
        mobile 手机 手机号 手机号码 电话 电话号码 联系方式 热线 传真
        email 邮箱 邮箱地址 电子邮件 邮件地址
        idCard 身份证 身份证号 身份证号码 证件号 证件号码
        cardNo 银行卡 银行卡号 卡号 银行账号 银行账户
        bank 开户行 开户银行 银行名称
        bankBranch 支行 支行名称
        taxNo 税号 纳税人识别号 纳税人识别码 信用代码 营业执照号
        company 抬头 公司名称 企业名称 供应商名称 商户名称 厂家 厂商 厂商名称
        carrier 物流公司 快递公司 物流公司名称 快递公司名称 物流名称
        shopName 店铺名称 门店名称 店铺名
        product 商品名称 商品名 产品名称 商品标题
        review 商品描述 商品简介 商品详情 商品介绍 卖点
        commentText 评价内容 评论内容
        categoryName 分类名称 类目名称 分类名
        roleName 角色名称 角色名
        menuName 菜单名称 菜单名
        unit 单位名称
        department 部门名称
        job 职位 职务 岗位名称 职位名称
        tag 标签名称 标签名
        brand 品牌名称
        levelName 等级名称
        couponName 优惠券名称 卡券名称 活动名称
        attrName 属性名称 属性名 规格名称 规格名
        city 城市 城市名称
        detailAddress 详细地址
        coordinates 经纬度 坐标 坐标点 中心点
        longitude 经度
        latitude 纬度
        ip IP IP地址 ip ip地址 Ip
        url 链接 链接地址 网址 回调地址 通知地址 跳转地址 下载地址 视频地址 播放地址 返回地址 官网 接口地址
        url 访问地址 请求地址 服务地址 文件地址 附件地址 音频地址 资源地址 预览地址 网站地址 代码地址 推流地址 外链
        image 图片 图片地址 图片路径 图片链接 头像 封面 主图 照片 轮播图 缩略图 背景图 二维码 营业执照 图路径 图地址 委托书 许可证
        fileName 文件名 文件名称
        fileSize 文件大小 附件大小
        methodName 方法名 方法名称
        httpMethod 请求方式 请求方法
        params 参数 返回参数 响应结果 返回结果
        json JSON json JSON字符串 json字符串 JSON格式 json格式 JSON数据
        stackTrace 异常信息 异常详情 异常详细信息 堆栈
        reason 原因 理由
        remark 备注 意见 留言
        feedback 反馈内容 投诉内容
        reply 回复 回复内容
        terms 政策 用户协议 服务协议 隐私协议 条款 须知
        helpText 说明 规则 提示 提示语 提示信息 提醒
        message 响应信息 返回信息 响应消息 返回消息
        requestBody 请求体 响应体 接口返回
        route 页面 页面路径 页面地址 路由 路由地址 接口路径 请求路径 访问路径 跳转路径
        fileExt 后缀 后缀名 扩展名
        permissionCode 权限编码 权限标识
        district 区县 地址名称 地区名称 区域名称 地区名字 区域名字
        no 单号 订单号 订单编号 流水号
        deliveryMethod 配送方式
        error 错误信息 错误描述 错误消息 失败原因 错误提示
        className 类名
        configKey 键名 字典key 配置key 配置键 参数键
        motto 个性签名
        notice 公告 公告内容 通知内容
        chatMessage 消息内容 短信内容 聊天内容
        typeName 类型名称 类型名
        statusName 状态名称 状态描述
        course 课程名称 课程名
        verifyCode 验证码 核销码
        barcode 条形码 条码
        version 版本号
        letter 首字母
        pinyin 拼音
        plateNo 车牌 车牌号
        timeRange 时间窗口 时间段 营业时间 时间范围
        amount 金额 价格 单价 原价 售价 现价 总价 余额 总额 资金 资本 成本价 市场价
        freight 运费 邮费 配送费
        rate 比例 费率 税率 利率
        isSet 开关 删除标识
        sortDirection 排序方式
        specValue 规格值 属性值 属性值名称
        count 人数 个数 笔数 条数 件数 核心数
        zipCode 邮编 邮政编码
        timezone 时区
        templateContent 模板内容 模版内容
        days 天数
        percent 百分比 进度
        stock 库存
        bio 个人简介 用户简介 个人介绍 自我介绍 作者简介 讲师简介 讲师介绍
        companyIntro 公司简介 企业简介 店铺简介 公司介绍 商家介绍 关于我们
        releaseNote 更新内容 更新说明 更新日志 版本说明 版本描述
        summary 摘要
        articleText 文章内容 文章摘要 文章简介 正文
        businessScope 经营范围
        dataScope 数据范围 数据权限
        icp 备案号 备案信息
        trackingNo 快递单号 物流单号 运单号
        staffNo 工号 学号 商户号 终端号 员工编号
        columnComment 列描述 列备注 列注释 字段描述 字段注释 字段备注
        tableComment 表描述 表注释
        time 时间戳
        digits 位数 小数位
        index 排序号 排序值
        politicalStatus 政治面貌
        issuingAuthority 签发机关 发证机关
        nation 民族
        school 毕业院校 学校名称
        warehouse 仓库名称
        hospital 医院名称
        projectName 项目名称
        bookName 书名 书籍名称 图书名称 小说名
        examName 考试名称 试卷名称
        timeOfDay 上班时间点 下班时间点
        os 操作系统
        browser 浏览器
        userAgent 用户代理
        sql SQL语句 sql语句
        cron cron表达式 Cron表达式
        bankCode 联行号
        storageBin 库位名称 货位名称 库区名称 库位 货位
        """
    );

    // These speak for a name that means nothing here.
    private static readonly FrozenDictionary<string, Name> Kinds = Table(
        """
        time 时间 时间戳
        date 日期 生日
        duration 时长 耗时 间隔
        image 图 图标 图册 相册 logo Logo LOGO
        url URL url Url 主页 视频 音频 域名
        file 文件 附件
        amount 费用 费 佣金 总值 总计 合计 价 额 收入 支出 成本 利润 工资 款 金 薪 薪资 薪酬 税 奖励 补贴 租 额度
        count 数量 次数 件数 总数 数 量 总量 容量 余量 库存量 数目 数值 上限 下限 阈值
        points 积分 经验值 成长值
        rate 率 折扣 占比
        no 编号 号 流水
        id ID Id id 主键 标识 标识符
        code 编码 代码 码
        fullName 人 者 员 讲师 老师 客户 医生 学生 员工 司机 经理 业主 家长
        username 账号 帐号 账户 用户
        department 部门
        job 岗位 职称 职业
        role 角色
        city 目的地 市 地区 所在地 籍贯 地点 位置
        province 省 省份
        district 区 县 区域
        country 国家 国籍
        address 地址 住址
        company 公司 企业 供应商 商户 商家 机构
        brand 品牌 店铺 门店
        product 商品 产品 赠品
        couponName 优惠券 活动
        category 分类 类目
        spec 规格 型号
        unit 单位
        color 颜色
        gender 性别
        nation 民族
        education 学历
        school 学校 院校
        industry 行业 经营范围
        warehouse 仓库
        week 星期
        tag 标签 关键字 关键词 词
        source 来源 渠道 客户端 平台 终端
        name 名称 名字 名 简称 别名 中文
        title 标题 主题
        question 问题 题目
        answer 答案 回答
        commentText 评价 评论
        remark 留言 建议 评语
        terms 事项 要求 规定 声明 承诺 协议
        greeting 欢迎语 祝福语
        description 描述 简介 介绍 我们 分析 解析 详情 内容 信息 摘要 正文 文案 文本 示例
        status 状态
        type 类型 类别 方式 模式 范围 种类
        level 等级 级别
        index 排序 顺序 序号
        token 密钥 秘钥 令牌 公钥 私钥 签名 凭证
        path 路径 目录
        config 配置 设置 样式 属性 数据
        expression 公式 表达式 条件
        abbreviation 缩写
        version 版本 版次
        isSet 与否 标记 标志
        memory 内存
        weight 重量 净重 毛重 体重
        volume 体积 容积
        width 宽 宽度 高度 长度
        days 期限 周期天
        route 接口
        className 类
        bookName 小说 书籍 图书
        course 课程 专业 科目
        certificate 证书
        statusName 状态值 情况
        result 结果
        reason 事由 用途
        language 语言 语种
        currency 币种 货币
        material 材质 材料
        room 房间 房号 教室 会议室
        groupName 分组 小组 班组
        size 尺码 尺寸
        """
    );

    /// <summary>Null unless the description ends in a term that leaves no doubt.</summary>
    public static Name? TermIn(string? description) => LongestEnding(ExactTerms, PhraseOf(description));

    /// <summary>Null unless the description ends in a known kind of thing.</summary>
    public static Name? KindIn(string? description) => LongestEnding(Kinds, PhraseOf(description));

    public static bool IsQuantity(string? description) => KindIn(description) is { } kind && Numbers.IsNumeric(kind);

    public static bool NamesCode(string? description) => PhraseOf(description) is [.., '码' or '号' or '卡' or '编'];

    /// <summary>What the field holds the name of: 运费模板 for 运费模板名称. Null if that is no Chinese noun.</summary>
    public static string? NounIn(string? description)
    {
        var noun = Noun().Match(PhraseOf(description)).Groups["noun"].Value;
        if (noun is { Length: < 2 } or "名称" or "名字")
        {
            return null;
        }

        // Most nouns have two characters, and what stands before a long one only says which is meant.
        return noun.Length > MaxNounLength ? noun[^2..] : noun;
    }

    private static string PhraseOf(string? description)
    {
        var phrase = Phrase().Match(description ?? "").Groups["phrase"].Value;
        return phrase.Replace(" ", "");
    }

    private static Name? LongestEnding(FrozenDictionary<string, Name> table, string phrase) =>
        Enumerable.Range(0, phrase.Length).Select(start => table.GetValueOrDefault(phrase[start..])).FirstOrDefault(name => name is not null);

    private static FrozenDictionary<string, Name> Table(string rows) =>
        Name.Table([.. rows.Split('\n').Select(row => row.Split(' ', 2)).Select(parts => (parts[1], Name.Of(parts[0])))]);

    // The opening up to a mark or a space, with any Latin word that ends it, and without the words that only say there are several.
    [GeneratedRegex(
        """
        ^\s*(?<phrase>([A-Za-z]{1,12}\ ?)?\p{Lo}[\p{Lo}A-Za-z0-9]{0,30}?(\ (ID|IP|URL|JSON|id|ip|url|json))?)
        (列表|集合|数组)?(?![\p{Lo}A-Za-z]|[0-9]\p{Lo}|\ (ID|IP|URL|JSON|id|ip|url|json)\b)
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Phrase();

    [GeneratedRegex(@"(^|的)(所属|关联|当前)?(?<noun>[\p{Lo}-[的]]+?)的?(英文|中文|真实)?(名称|名字|名)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Noun();
}
