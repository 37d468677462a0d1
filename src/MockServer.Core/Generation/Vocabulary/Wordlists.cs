using System.Collections.Frozen;

namespace MockServer.Core.Generation.Vocabulary;

/// <summary>The values of one kind of field, in both languages; <c>#</c> is a digit.</summary>
internal sealed record Wordlist(string[] English, string[] Chinese);

/// <summary>Values that depend on the language. Each entry is the endings of names, and then their English and Chinese values.</summary>
internal static class Wordlists
{
    public static FrozenDictionary<string, Wordlist> ByName { get; } = Name.Table([.. Entries.Split("\n\n").Select(Parse)]);

    private static string Entries =>
        """
        merchandise
            en Wireless Mouse|Mechanical Keyboard|Noise-Cancelling Headphones|Stainless Steel Water Bottle|Cotton Crew T-Shirt|Trail Running Shoes
            en Ceramic Coffee Mug|LED Desk Lamp|Canvas Backpack|Electric Toothbrush|Cast Iron Skillet|Yoga Mat|USB-C Charger|Bluetooth Speaker
            en Wool Throw Blanket
            zh 无线蓝牙耳机|机械键盘|不锈钢保温杯|纯棉圆领T恤|轻便跑步鞋|陶瓷马克杯|护眼台灯|双肩背包|电动牙刷|智能电饭煲|加厚瑜伽垫
            zh 快充充电器|智能手环|全棉四件套

        brand brandname shopname storename
            en Northpeak|Lumora|Everline|Oakfield|Brightway|Solace|Kestrel|Marlow
            zh 云杉|优品|北辰|青禾|悦享|星河|木语|简悦

        category categoryname catalogname catename classifyname subcategory
            en Electronics|Home & Kitchen|Clothing|Sports|Books|Beauty|Toys|Groceries|Office Supplies|Garden
            zh 手机数码|家用电器|服饰鞋包|运动户外|图书文具|美妆个护|母婴玩具|食品生鲜|家居家装|电脑办公

        title subject headline topic caption subtitle subjectname topicname heading articlename
            en Getting started guide|Spring collection preview|Quarterly sales review|Weekend special offer|Ten tips for working from home
            en Planned maintenance notice|What is new this month|Customer survey results|Team planning meeting|A beginner's guide to coffee
            zh 新手入门指南|春季新品发布|季度销售总结|周末限时特惠|居家办公的十个建议|系统维护通知|本月更新内容|用户满意度调查结果|项目启动会议
            zh 会员权益升级公告

        description desc summary intro introduction detail content body text brief info about overview abstract excerpt snippet information
        explanation purpose blurb paragraph
            en Used by the operations team.|Created for the spring release.|Standard setup for new accounts.|Reviewed and updated this quarter.
            en Shared across all regions.|Kept for internal reporting.
            zh 用于日常业务处理|由运营团队统一维护|适用于大多数常见场景|内容定期更新，以最新版本为准

        message msg
            en Processed successfully|Everything is up to date|Request received
            zh 处理成功|已是最新|已受理

        menuname menutitle permissionname
            en Dashboard|Users|Roles|Orders|Products|Reports|Settings
            zh 工作台|用户管理|角色管理|订单管理|商品管理|数据报表|系统设置

        rolename authorityname
            en Administrator|Editor|Viewer|Operator|Member
            zh 管理员|运营人员|客服人员|财务人员|普通用户

        levelname gradename rankname tiername vipname
            en Bronze|Silver|Gold|Platinum
            zh 普通会员|白银会员|黄金会员|钻石会员

        couponname coupontitle promotioninfo promotionname activityname discountname campaignname offername vouchername
            en Welcome offer|Spring sale|Weekend special|Member discount
            zh 新人专享|春季满减|周末特惠|会员折扣

        spec specs specification skuname variationname specvalue attrvalue optionvalue variantname
            en Black, M|White, L|Standard|Large|500 ml
            zh 黑色 M|白色 L|标准版|大号|500ml

        story slogan tagline review sellingpoint sellpoint salepoint highlight
            en A popular choice with excellent reviews.|Designed for everyday use and built to last.|Updated recently with several improvements.
            en Simple to set up and easy to maintain.|Recommended for new and returning customers.|Available in all regions for a limited time.
            zh 广受好评，回购率高。|适合日常使用，经久耐用。|近期已更新，体验全面提升。|操作简单，维护方便。|推荐新老用户选择。
            zh 全国范围内限时供应。

        remark note memo comment solution opinion annotation advice narration narrative
            en Checked and approved.|Follow up next week.|Confirmed by phone.|No further action needed.
            zh 已核对，信息无误|下周继续跟进|已电话确认|请尽快处理

        articletext
            en This guide walks through the basics, step by step, with examples.|A look at what changed this year, and what comes next.
            zh 本文结合实例，由浅入深地介绍了常用的方法和技巧。|回顾今年的主要变化，并展望下一步的计划。

        instruction ordernote orderremark ordermemo deliverynote buyermessage buyermsg buyerremark buyernote customernote
            en Please call before delivery.|Leave it at the front desk.
            en Invoice requested.|Weekday mornings are best.|Handle with care.
            zh 送货前请电话联系|请放在前台|需要开具发票|工作日上午方便接收|易碎物品，请轻拿轻放

        reason cause justification
            en Requested by the customer|Duplicate submission|Details have changed|Routine review|No longer needed
            zh 用户主动申请|重复提交|信息有变更|例行审核|不再需要

        tag tagname labels keyword query keyphrase hashtag word searchterm
            en new|popular|featured|premium|seasonal|recommended|limited|classic|eco-friendly|bestseller
            zh 新品|热门|精选|高端|当季|推荐|限量|经典|环保|畅销

        name alias
            en Aurora|Summit|Harbor|Maple|Horizon|Atlas|Willow|Beacon|Cedar|Meridian|Juniper|Orion
            zh 启航|远景|星辰|晨曦|华章|云帆|锦程|卓越|新锐|博远|恒信|瑞丰

        department dept departmentname deptname teamname division
            en Engineering|Marketing|Sales|Finance|Human Resources|Operations|Customer Support|Legal
            zh 研发部|市场部|销售部|财务部|人力资源部|运营部|客服部|法务部

        job jobtitle occupation postname positionname profession
            en Software Engineer|Product Manager|Accountant|Sales Manager|Designer|Data Analyst|Support Specialist
            zh 软件工程师|产品经理|会计|销售经理|设计师|数据分析师|客服专员

        color colour
            en black|white|navy|red|green|grey|beige|blue
            zh 黑色|白色|藏青色|红色|绿色|灰色|米色|蓝色

        carrier courier express expresscompany logisticscompany deliverycompany expressname deliveryname carriername couriername logisticsname
        shipper
            en UPS|FedEx|DHL|USPS
            zh 顺丰速运|中通快递|圆通速递|京东物流|韵达快递

        bank bankname institution institutionname depositname
            en First Harbor Bank|Union Savings Bank|Lakeside Credit Union|Summit National Bank
            zh 中国工商银行|中国建设银行|招商银行|中国银行|中国农业银行

        unit unitname uom measure
            en piece|box|pack|kg|set
            zh 件|箱|包|千克|套

        gender sex
            en female|male
            zh 女|男

        statustext statusdesc statusname statuslabel statusdescription statestr statusstr statusstring
            en Active|In progress|Completed
            zh 正常|进行中|已完成

        typename typetext typedesc typelabel typestr kindname
            en Standard|Regular|Special
            zh 普通|标准|特殊

        paymentname payname paytypename paywayname paymentmethodname
            en Credit card|Bank transfer|Cash
            zh 微信支付|支付宝|余额支付

        notice announcement bulletin notification motd
            en The service is down for maintenance on Sunday.|Opening hours change next week.
            zh 本周日凌晨系统维护，请提前做好安排。|节假日期间正常发货。

        chatmessage messagetext messagecontent messagebody msgcontent msgtext smscontent smsbody transcript utterance lastmessage
            en Hello, is my order on its way?|Thanks, that solved it.|Can we talk tomorrow morning?
            zh 你好，请问我的订单发货了吗？|好的，谢谢。|明天上午方便联系吗？

        greeting welcome welcomemessage giftmessage
            en Welcome, and thank you for joining us.|Best wishes from all of us.
            zh 欢迎光临，很高兴为您服务！|祝您生活愉快！

        question prompt
            en How do I reset my password?|When will my order arrive?
            zh 如何修改登录密码？|订单多久可以送达？

        answer
            en You can change it under Settings.|It usually takes two to three days.
            zh 可以在个人设置中修改。|通常需要两到三天。

        terms agreement disclaimer policytext attention precaution requirement
            en Our standard terms apply. Please contact us for details.
            zh 请仔细阅读并遵守相关规定，如有疑问请联系客服。

        copyright footer
            en © 2025 Example Inc. All rights reserved.
            zh © 2025 示例科技有限公司 版权所有

        warning
            en This setting will be removed soon.|The result may be incomplete.
            zh 该配置即将停用|结果可能不完整

        feedback suggestion complaint
            en The search page loads slowly.|Please add a way to export my data.
            zh 页面加载有点慢，希望优化一下。|建议增加数据导出功能。

        reply replycontent
            en Thank you for letting us know. We will look into it.
            zh 感谢您的反馈，我们会尽快处理。

        error errormessage errormsg errmsg errordetail errorsummary errordescription failreason failurereason failuremessage
            en The request timed out.|The connection was refused.
            zh 请求超时|连接被拒绝

        button buttontext buttonlabel buttontitle
            en Continue|Confirm|Learn more
            zh 继续|确定|了解更多

        tablecomment columncomment fieldcomment displaytext
            en Orders|User accounts
            zh 订单信息|用户信息

        tip hint help helptext helpmessage tooltip reminder explain
            en See the help pages for details.|Contact support if you have questions.
            zh 具体以实际情况为准，如有疑问请联系客服。|详情请查看帮助中心。

        vehicle transport
            en train|car|plane
            zh 高铁|汽车|飞机

        label
            en Default|Primary|Other
            zh 默认|常用|其他

        rubric
            en Technology|Culture|Lifestyle
            zh 科技|文化|生活

        commenttext
            en Really good, I recommend it.|Very helpful, thank you.
            zh 很不错，值得推荐。|整体很满意，继续支持。

        templatecontent templatetext templatebody
            en Hello {{name}}, your request has been received.
            zh 尊敬的{{name}}，您的申请已受理。

        placeholder
            en Type here|Choose an option
            zh 请输入|请选择

        motto personalsignature
            en Keep it simple.|Always learning.
            zh 保持热爱，奔赴山海。|认真生活，快乐工作。

        industry sector trade
            en Retail|Technology|Healthcare|Education
            zh 零售|互联网|医疗健康|教育培训

        school schoolname university college
            en Lakeside High School|Northfield University
            zh 第一中学|江南理工大学

        course coursename coursetitle lesson lessonname major
            en Introduction to Statistics|Modern History|Web Development
            zh 高等数学|大学英语|软件工程

        chapter chaptername sectionname periodname
            en Getting started|Core concepts|Next steps
            zh 第一章 入门|第二章 基础知识|第三章 综合练习

        education degree
            en Bachelor|Master|Doctorate
            zh 本科|硕士|大专

        hobby interest
            en reading|hiking|cooking
            zh 阅读|旅行|摄影

        skill specialty speciality expertise
            en project management|data analysis|design
            zh 项目管理|数据分析|平面设计

        nation ethnicity
            en Not stated
            zh 汉族

        marital maritalstatus marriage
            en single|married
            zh 未婚|已婚

        relation relationship
            en parent|spouse|colleague
            zh 父母|配偶|同事

        salutation honorific honorificprefix nameprefix
            en Mr|Ms|Dr
            zh 先生|女士

        hospital hospitalname clinic
            en Riverside General Hospital|Oakfield Clinic
            zh 市第一人民医院|市中心医院

        diagnosis symptom disease
            en Seasonal allergy|Common cold
            zh 过敏性鼻炎|普通感冒

        warehouse warehousename depot depotname
            en Main warehouse|East warehouse
            zh 中心仓|华东仓|华南仓

        office officename branchoffice center centre facility venue site
            en Head office|Downtown branch|North campus
            zh 总部|城东分部|高新区服务中心

        bankbranch bankbranchname subbranch
            en Downtown branch|Airport branch
            zh 高新支行|城东支行

        building buildingname premise
            en Harbor Tower|Maple House
            zh 创业大厦|科技园A座

        room roomname suite apartment complement subbuilding
            en Suite 2##|Apt 1#
            zh 2##室|3##室

        accountname ledgername walletname
            en Main account|Savings|Operating account
            zh 基本账户|结算账户

        groupname
            en Support team|Beta testers|Partners
            zh 默认分组|运营组|合作伙伴

        taskname todo jobname
            en Send the weekly report|Review open orders
            zh 同步订单数据|生成每日报表

        sitename websitename systemname platformname
            en Example Shop|Example Portal
            zh 示例商城|综合管理平台

        attributename attrname specname propname optionname
            en Color|Size|Material
            zh 颜色|尺码|材质

        material fabric
            en cotton|stainless steel|oak
            zh 纯棉|不锈钢|实木

        genre
            en drama|comedy|jazz
            zh 剧情|喜剧|流行

        week weekday dayofweek
            en Monday|Wednesday|Friday
            zh 周一|周三|周五

        season quarter
            en Spring|Autumn
            zh 春季|秋季

        weather
            en Sunny|Cloudy
            zh 晴|多云

        benefit perk
            en Free shipping|Priority support|Extended warranty
            zh 包邮|专属客服|延长保修

        usecase scene scenario
            en payments|reporting|onboarding
            zh 下单|注册|登录

        plate plateno platenumber licenseplate carno
            en 7ABC###|5XYZ###
            zh 京A#####|浙B#####

        taxno taxnumber taxcode vatnumber tin ein creditcode licenseno licensenum licensenumber businesslicense
            en 12-345####|98-765####
            zh 91330106MA2#######

        icp beian
            en ICP-########
            zh 京ICP备########号

        paymentpurpose
            en Monthly subscription|Office supplies|Consulting services|Online order
            zh 会员月度订阅|办公用品采购|技术服务费|商城订单

        problem
            en The page does not load after signing in.|The export stops halfway.
            zh 登录后页面无法打开|导出到一半时中断

        logline
            en Finished in 2# ms|Updated 1# records
            zh 执行成功，耗时2#毫秒|已更新1#条记录

        companyintro
            en A family business that has served the region since 2009.|We make everyday goods that last.
            zh 成立于2009年，专注于为客户提供优质的产品和服务。

        bio biography
            en Ten years in the trade, and still learning.|Likes books, travel and good coffee.
            zh 从业十年，经验丰富。|喜欢阅读和旅行。

        releasenote changelog whatsnew
            en Faster start, and several fixes.
            zh 优化使用体验，修复已知问题。

        offertext
            en 10% off orders over $50.|Free shipping this weekend.
            zh 满100元减10元|全场九折，限时三天

        roletext
            en Can view and edit all records.|Read-only access to reports.
            zh 可查看和编辑全部数据|仅可查看报表

        project projectname workspace workspacename
            en Website redesign|Mobile app|Spring launch
            zh 官网改版|移动端建设|智慧园区一期

        bookname booktitle
            en The Quiet Harbor|A Year in the Hills
            zh 山海之间|时光里的小城

        examname papername quizname
            en Midterm exam|Safety training quiz
            zh 期中考试|安全知识测验

        businessscope
            en Retail and wholesale of household goods
            zh 日用百货销售、技术服务、技术咨询

        politicalstatus politicaloutlook
            en Not stated
            zh 群众|共青团员|中共党员

        issuingauthority
            en Department of State
            zh 杭州市公安局西湖分局

        watermark watermarktext
            en Confidential|Draft
            zh 内部资料|仅供参考

        eventtitle meetingname meetingtitle
            en Weekly planning|Product review
            zh 部门周会|产品评审会

        tasktitle issuetitle tickettitle ticketsubject incidenttitle
            en Checkout page is slow|Update the billing address
            zh 结算页加载缓慢|更新开票信息
        """;

    private static (string Names, Wordlist Values) Parse(string entry)
    {
        var lines = entry.Split('\n');
        string[] ValuesAfter(string mark) =>
            [.. lines.Where(line => line.StartsWith(mark, StringComparison.Ordinal)).SelectMany(line => line[mark.Length..].Split('|'))];

        var names = string.Join(' ', lines.TakeWhile(line => line[0] != ' '));
        return (names, new Wordlist(ValuesAfter("    en "), ValuesAfter("    zh ")));
    }
}
