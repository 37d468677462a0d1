// The shapes of the management API, as Api/schemas.yaml gives them.

/** A user's data. A number that JavaScript would change is a LosslessNumber. */
// biome-ignore lint/suspicious/noExplicitAny: it can have any shape
type Data = any;
type Fields = Record<string, Data>;
type Kind = 'http' | 'dubbo' | 'grpc';
type Outcome = 'rule' | 'proxy' | 'generated' | 'miss' | 'error';
type Children = import('preact').ComponentChildren;
type Page<T> = { items: T[]; total: number; next: string | null; dropped?: number };
type Problem = { path: string; line?: number; column?: number; message: string };
type Remember = boolean | 'only';
type Finding = { path: string; reason: string };
type Change = { path: string; change: string; breaking: boolean };
type Entity = { type: string; id: Data; source: 'written' | 'seed'; value: Fields };
type Server = { version: string; advertise?: string; ports: Record<string, number>; remember: Remember; tokenSpace?: string };
type Health = { status: string; parts?: Record<string, { status: string; detail: string; errors?: string[] }> };
type Contract = {
  name: string;
  format: string;
  source: string;
  services: string[];
  types: number;
  warnings: Problem[];
  misfits?: { id: string }[];
  changes?: Change[];
};
type Consumer = { application: string | null; connections: { protocol: string; address: string }[]; subscriptions: string[]; called: string[] };
type MissingConfig = { dataId: string; group: string; namespace: string; application?: string; file?: string };
type Scenario = { name: string; key?: string; state: string };
type Typed = { name?: string; in?: string; type: string; schema?: Fields };
type Reply = { status?: number; headers?: Fields; trailers?: Fields; body?: Data; base64?: string; error?: Fields; stream?: Reply[] };

type Space = {
  name: string;
  bindings: Record<string, string[]>;
  fallback?: string;
  remember?: Remember;
  locale?: string;
  expiresAt?: string;
  token?: string;
  hasToken: boolean;
  rules: number;
};

type Service = {
  name: string;
  protocol: Kind;
  title?: string;
  description?: string;
  contract?: string;
  methodCount: number;
  methods: Method[];
  schemas?: Record<string, Fields>;
};

type Method = {
  name: string;
  target: string;
  tag?: string;
  description?: string;
  parameterTypes?: string[];
  parameters?: Typed[];
  result?: Typed;
  throws?: string[];
  streams?: 'requests' | 'replies' | 'both';
  rules: number;
  gaps?: Finding[];
  entity?: { do: string; type: string; field?: string; set?: Fields };
  example?: { call: TryRequest; reply?: Data };
};

type Rule = Partial<Record<Kind, string>> & {
  id: string;
  description?: string;
  enabled?: boolean;
  when?: Fields;
  reply?: Fields;
  replies?: Fields[];
  then?: Data;
  source: string;
  problems?: Problem[];
  shadowedBy?: string;
};

type TryRequest = Partial<Record<Kind, string>> & {
  headers?: Fields;
  body?: Data;
  args?: Data[];
  version?: string;
  group?: string;
  parameterTypes?: string[];
  upstream?: string;
  rule?: string | Fields;
};

type Answer = {
  outcome: Outcome;
  durationMs: Data;
  rule?: string;
  upstream?: string;
  reply?: Reply;
  recorded?: Reply;
  fault?: string;
  error?: string;
  gaps?: Finding[];
  drift?: Finding[];
  notRecorded?: string;
  nearest?: { id: string; reasons: string[] }[];
};

type Call = Answer & {
  id: number;
  time: string;
  protocol: Kind | 'triple';
  kind?: Kind;
  target?: string;
  source?: string;
  call?: Fields;
  chain?: string;
  callbacks?: Call[];
  callback?: { attempt: number };
};

/** What a view has loaded so far, and why the last try failed. */
type Loaded<T> = { data?: T; error?: Error };
