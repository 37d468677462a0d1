// The server's reasons and errors are English. Those that users meet most are put into Chinese here, and any other stays as it is.
import { language } from './translate.js';

// {0} stands for a name or a value, which stays as it is, and <0> for a part that is translated in its turn. The first row that fits counts.
const rows = [
  ['Nothing was changed. The error is: <0>', '未做任何更改：<0>'],
  ['Nothing was changed: <0>.', '未做任何更改：<0>。'],
  ['Nothing was changed: <0>', '未做任何更改：<0>'],
  ['No rule matches {0}. <1>', '没有规则匹配 {0}。<1>'],
  ['No rule matches {0}.', '没有规则匹配 {0}。'],
  ['A contract would answer it, but fallback leaves out generate.', '契约可以响应它，但 fallback 设置未包含 generate。'],
  ['The nearest operation in the contracts is {0}.', '契约中最接近的接口是 {0}。'],
  ['The nearest method in its contract is {0}.', '契约中最接近的方法是 {0}。'],
  ['No contract defines that service; the nearest is {0}.', '没有契约定义该服务，最接近的是 {0}。'],
  ['Its contract takes {0}, but the call names {1}.', '契约中它的参数是 {0}，但调用声明的是 {1}。'],
  ['Its contract takes {0}, but the call has {1} arguments.', '契约中它的参数是 {0}，但调用有 {1} 个参数。'],
  ['Its contract takes {0}, but the call has {1} argument.', '契约中它的参数是 {0}，但调用有 {1} 个参数。'],
  ["The space '{0}' has a rule for it; a call enters that space with {1}. <2>", '空间“{0}”中有它的规则；调用带上 {1} 即可进入该空间。<2>'],
  ["The space '{0}' has a rule for it; a call enters that space with {1}.", '空间“{0}”中有它的规则；调用带上 {1} 即可进入该空间。'],
  ['A page from {0} may not call the mocks; allow it with {1}. <2>', '来自 {0} 的页面不能调用 Mock；请用 {1} 允许它。<2>'],
  ['A Dubbo method is called by POST, with its arguments as a JSON list: {0}. <1>', 'Dubbo 方法要用 POST 调用，参数写成 JSON 数组：{0}。<1>'],
  ['A gRPC method is called by POST, with its message as JSON: {0}. <1>', 'gRPC 方法要用 POST 调用，消息写成 JSON：{0}。<1>'],
  ['The request does not fit {0}: <1>. Its contract takes {2}.', '请求与 {0} 不符：<1>。契约中它的参数是 {2}。'],
  ['The method may be inherited from {0}, which no contract defines; <1>.', '该方法可能继承自 {0}，但没有契约定义它；<1>。'],
  ['The request does not fit {0}: <1>', '请求与 {0} 不符：<1>'],
  ['the rule is disabled', '规则已停用'],
  ['it does not fit the contract: <0>', '与契约不符：<0>'],
  ['it does not fit {0}: <1>', '与 {0} 不符：<1>'],
  ["scenario {0} is in '{1}', expected '{2}'", '场景 {0} 当前为“{1}”，规则要求“{2}”'],
  ['nothing in anyOf holds: <0>', 'anyOf 中没有一项成立：<0>'],
  ['{0} is absent, expected {1}', '调用中没有 {0}，规则要求 {1}'],

  ['add its jar, or name it in the setting classpath', '请添加它所在的 jar，或将其写入 classpath 设置'],
  ['give it in a rule, with {0}', '请在规则中用 {0} 给出它'],
  ['give the field an example', '请为该字段添加 example'],
  ['add the file that does', '请添加定义它的文件'],
  ['add the jar of {0}, or set {1}', '请添加 {0} 所在的 jar，或设置 {1}'],
  ["add the jar that has the constant, or the application's own, or set {0}", '请添加含该常量的 jar 或应用自身的 jar，或设置 {0}'],
  ['set {0}', '请设置 {0}'],
  ['the success code was not found, so it is a guess; <0>', '未找到成功码，当前值是猜测的；<0>'],
  [
    "its type is not declared; add the application's own jar, whose casts tell it, or <0>",
    '未声明类型；请添加应用自身的 jar（可从强制类型转换得知类型），或者<0>',
  ],
  ['no contract defines {0}; <1>', '没有契约定义 {0}；<1>'],
  ['no data is generated for {0}; <1>', '无法为 {0} 生成数据；<1>'],
  ['a google.protobuf.Any may hold any message; <0>', 'google.protobuf.Any 可以是任意消息；<0>'],
  [
    '{0} inherits from {1}, which no contract defines, so inherited fields are left out; <2>',
    '{0} 继承自 {1}，但没有契约定义它，因此缺少继承的字段；<2>',
  ],
  [
    '{0} is not Serializable, so a consumer that checks refuses the whole reply; make it so, or set it to null in a rule',
    '{0} 未实现 Serializable，做检查的消费者会拒绝整个响应；请让它实现该接口，或在规则中将其设为 null',
  ],
  [
    '{0} is abstract, so a subclass such as {1} is sent; a Dubbo 3 consumer refuses it unless it sets {2}',
    '{0} 是抽象类型，因此返回 {1} 等子类；Dubbo 3 消费者需设置 {2} 才会接受',
  ],
  ['{0} is abstract, and no contract has a subclass of it; add the jar of one', '{0} 是抽象类型，且契约中没有它的子类；请添加含子类的 jar'],
  [
    'Hessian cannot read a {0}, and would fail the whole reply; if the consumer can, give it in a rule',
    'Hessian 无法读取 {0}，会导致整个响应失败；如果消费者能够读取，请在规则中给出它',
  ],
  ['{0} has a serialized form of its own, which cannot be made from its fields; <1>', '{0} 有自己的序列化形式，无法由字段构造；<1>'],

  ["<0>; did you mean '{1}'? (expected one of {2})", '<0>；是否想写“{1}”？（可选：{2}）'],
  ["<0>; did you mean '{1}'?", '<0>；是否想写“{1}”？'],
  ['<0>; expected one of {1}', '<0>；可选：{1}'],
  ["unknown field '{0}'", '未知字段“{0}”'],
  ["{0} has no field '{1}'", '{0} 没有字段“{1}”'],
  ["{0} has no method '{1}'", '{0} 没有方法“{1}”'],
  ['{0} has no constant {1}', '{0} 没有常量 {1}'],
  ['{0} has no argument {1}; they count from 0', '{0} 没有第 {1} 个参数（从 0 开始计数）'],
  ["{0} call has no '{1}'", '这类调用没有“{1}”'],
  ['a rule needs exactly one target: http, dubbo or grpc', '规则必须有且只有一个目标：http、dubbo 或 grpc'],
  ['give reply or replies, not both', 'reply 和 replies 只能写一个'],
  ['a reply has at most one of {0}; this one also has {1}', '响应只能使用 {0} 中的一种；这里已经有 {1}'],
  ['only an HTTP reply has a status; use error', '只有 HTTP 响应才有 status；请使用 error'],
  ["'{0}' is not a verb and a path; {1}", '“{0}”不是“方法 路径”的形式；应写成 GET /users/7，ANY 表示任意方法'],
  ["'{0}' is not a service and a method; {1}", '“{0}”不是“服务/方法”的形式；应写成 com.acme.OrderService/getOrder，/* 表示所有方法'],
  ["the id '{0}' is also used on line {1}", 'id“{0}”与第 {1} 行重复'],
  ["the rule '{0}' comes from the file {1}, and can be changed only there", '规则“{0}”来自文件 {1}，只能在文件中修改'],
  ['generate needs a contract that declares this operation; {0}', 'generate 需要声明该接口的契约；请添加它的 jar、OpenAPI 文档或 .proto 文件'],
  ['the method returns nothing, so its reply can have no value', '该方法没有返回值，响应不能带值'],
  ['another {0} has the {1}', '已有另一个 {0} 使用 {1}'],
  [
    'remember is false, so only rules with entity see these; {0}',
    'remember 为 false，只有带 entity 的规则能读到它们；设为 true 或 only 后契约中的方法也能读到',
  ],
  ['the file is empty', '文件是空的'],
  [
    'the file is of no known format; a contract is one of: {0}',
    '无法识别文件格式；契约可以是 jar、OpenAPI 文档、.proto 文件、descriptor set 或 Dubbo 服务定义',
  ],
  ['the archive holds no class file', '压缩包中没有 class 文件'],
  ['the archive holds no class file{0}', '压缩包中没有 class 文件；请使用编译后的 jar，而不是源码 jar'],
  ['{0} is cut short, corrupt or not a zip: {1}', '文件不完整、已损坏或不是 zip：{1}'],
  ['the file is not UTF-8, so it was read as GB18030 (GBK); {0}', '文件不是 UTF-8，已按 GB18030（GBK）读取；如有乱码请另存为 UTF-8'],
  ['<0> is past the limit {1} ({2})', '<0>超出了限制 {1}（{2}）'],
  ['The upload', '上传的内容'],
  ['invalid YAML: {0} Indent with spaces, not tabs.', 'YAML 语法错误：请用空格而不是 Tab 缩进。{0}'],
  ['invalid YAML: {0} The line has a full-width colon (：).', 'YAML 语法错误：这一行有全角冒号（：）。{0}'],
  ['invalid YAML: {0} Put quotes around a value that starts with @.', 'YAML 语法错误：以 @ 开头的值需要加引号。{0}'],
  ['invalid YAML: {0}', 'YAML 语法错误：{0}'],
  ['invalid JSON: {0}', 'JSON 语法错误：{0}'],
  ["The token is neither this server's nor one of its spaces'.", '该令牌既不属于此服务器，也不属于它的任何空间。'],

  ['it is required, and missing', '该字段必填，但响应中没有'],
  ['{0} has no such field', '契约中没有该字段（{0}）'],
  ['it is outside {0}', '超出了范围 {0}'],
  ['it does not fit its schema', '与 schema 不符'],
  ['added', '新增'],
  ['added, and required', '新增，且为必填'],
  ['removed', '已删除'],
  ['now required', '改为必填'],
  ['no longer required', '不再必填'],
  ['may now be null', '现在可能为 null'],
  ['may no longer be null', '不再允许为 null'],
  ['the constant {0} was added', '新增了常量 {0}'],
  ['the constant {0} was removed', '删除了常量 {0}'],
  ['changed from {0} to {1}', '从 {0} 改为 {1}'],

  ['expected <0>, found {1}', '应为<0>，实际是 {1}'],
  ['a whole number from {0} to {1}', ' {0} 到 {1} 之间的整数'],
  ['a whole number', '整数'],
  ['a number', '数字'],
  ['a number or text', '数字或文本'],
  ['text', '文本'],
  ['true or false', ' true 或 false'],
  ['an object ({0})', '对象（{0}）'],
  ['an object', '对象'],
  ['a list ({0})', '列表（{0}）'],
  ['a list', '列表'],
  ['a list of entities', '实体列表'],
  ['a date and time such as {0}, or epoch milliseconds', '日期时间（如 {0}）或毫秒时间戳'],
  ['{0} is {1}, expected {2}', '{0} 是 {1}，规则要求 {2}'],
];

// Matching takes a power of the length, and a reason that is longer is a list of them anyway.
const maxTranslatedLength = 600;
const slot = /\{\d\}|<\d>/g;

/** @param {string} english */
function patternOf(english) {
  const parts = english.split(slot).map((text) => text.replace(/[.*+?^$()|[\]\\]/g, '\\$&'));
  return new RegExp(`^${parts.join('(.+?)')}$`, 's');
}

const patterns = rows.map(([english, chinese]) => ({ pattern: patternOf(english), chinese }));

// A reason about one place starts with its path, or its file and line.
const place = /^((?:line \d+: )?\S+: )(.+)$/s;

/** @param {string} english @returns {string} */
function inChinese(english) {
  const [, where, rest] = place.exec(english) ?? [];
  if (where) {
    return where + inChinese(rest);
  }

  for (const { pattern, chinese } of patterns) {
    const found = pattern.exec(english);
    if (found) {
      return chinese.replace(slot, (mark) => {
        const part = found[Number(mark[1]) + 1];
        return mark.startsWith('<') ? inChinese(part) : part;
      });
    }
  }

  return english;
}

/** A text of the server's, in the console's language if it is known. @param {string} english */
export const reason = (english) => (language() === 'en' || english.length > maxTranslatedLength ? english : inChinese(english));
