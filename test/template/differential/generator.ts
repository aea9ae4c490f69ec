// Random templates. Most are well typed, so that they reach deep; now and then any value stands in for another.

export const VARIABLES = `{
  "n": 7, "f": 2.5, "neg": -3, "zero": 0, "big": 9007199254740993, "tenth": 0.1, "yes": true, "no": false, "nil": null,
  "s": "Deploy web to QA", "pad": "  hi \\n", "num": "42", "dec": "30.9", "empty": "", "emoji": "né 🚀 straße",
  "lines": "a\\nb b\\r\\n\\n  c", "html": "<p>a &amp;  <b>b</b><!-- <c> --> &eacute;'</p>",
  "prose": "The on-call rota--such as it is--has a well-known twenty-four-hour hand-over, (see www.example.org/a_(b)), or ask ops@example.org.",
  "xs": [3, 1, 2, 1], "names": ["b2", "A1", "c3", "a1"], "nothing": [], "pairs": [["b", 2], ["a", 1]],
  "user": {"name": "Zoë", "id": "U7", "roles": ["ops", "dev"]}, "counts": {"b": 2, "A": 3, "c": 1},
  "hosts": [
    {"name": "db-1", "zone": "eu", "load": 0.75, "up": true},
    {"name": "Web-10", "zone": "US", "load": 0.25, "up": false},
    {"name": "web-2", "zone": "EU", "load": 0.5, "up": true, "owner": {"team": "shop"}}
  ]
}`;

/** Each kind has leaves, and forms in which `<kind>` stands for another expression and `‹a¦b›` for a choice. */
const GRAMMAR: Record<string, { leaves: string; forms: string[] }> = {
  int: {
    leaves: '0¦1¦2¦3¦5¦10¦1_000¦0x1f¦0b11¦n¦neg¦zero¦big¦xs[0]¦xs.1¦counts.b',
    forms: [
      '<int> ‹+¦-¦*¦//¦%› <int>',
      '<int> ** ‹0¦1¦2¦3›',
      '‹-¦+›<int>',
      '‹<text>¦<ints>¦<map>›|‹length¦count›',
      '‹<float>¦<digits>¦<bool>›|int‹¦(0)¦(default=-1)›',
      '<digits>|int(9, ‹2¦8¦16¦0›)',
      '<int>|‹abs¦round¦round(-1)¦round(2)›',
      '<ints>|‹first¦last¦max¦min¦sum¦sum(start=5)›',
      '(<ints>)[<small>]',
      '<text>|wordcount',
    ],
  },
  small: { leaves: '0¦1¦2¦3¦-1¦-2¦neg¦n¦true', forms: [] },
  float: {
    leaves: '0.5¦1.5¦2.675¦0.125¦1e3¦2.0¦1.5e-2¦1234.5678¦f¦tenth¦hosts[0].load',
    forms: [
      '<number> ‹+¦-¦*¦/¦//¦%› <number>',
      '<number> ** ‹2¦-1›',
      '-<float>',
      '‹<int>¦<digits>›|float‹¦(1.5)›',
      "<number>|‹abs¦round¦round(1)¦round(2)¦round(-1)¦round(1, 'floor')¦round(0, 'ceil')¦round(-1, method='ceil')›",
      "<hosts>|sum(attribute='load')",
    ],
  },
  number: { leaves: '<int>¦<float>', forms: ['<int>', '<float>'] },
  digits: {
    leaves: "num¦dec¦' 12 '¦'-0x1F'¦'1_0'¦'1e2'¦'.5'¦'+7.'¦'101'¦'1,5'¦'12px'¦'0b11'¦'1__0'¦empty",
    forms: [],
  },
  word: { leaves: "'a'¦'b'¦' '¦'e'¦'web'¦'-'¦'De'¦'QA'¦'🚀'¦''", forms: [] },
  text: {
    leaves: String.raw`s¦pad¦num¦empty¦emoji¦lines¦html¦prose¦user.name¦user['id']¦names[1]¦'a' "b"¦'it\'s (a-b)'¦'\x41\u00e9\t\101\d'¦'}} %}'¦<word>`,
    forms: [
      '<any> ~ <any>',
      '<text> + <text>',
      '<any>|‹string¦upper¦lower¦title¦capitalize¦trim¦tojson¦tojson(2)¦e¦forceescape¦urlencode›',
      "<text>|‹striptags¦urlize¦urlize(12, true, '_top')¦reverse¦first¦last¦title¦capitalize¦trim('aD h')¦max›",
      '<text>|center(‹0¦5¦8¦21›)',
      "<text>|indent(‹¦2¦'> '¦1, true¦blank=true¦3, true, true›)",
      "<text>|truncate(‹2¦5¦9¦14¦30›‹¦, true¦, false, '…'¦, leeway=0¦, true, '', 0›)",
      "<text>|wordwrap(‹1¦3¦7¦12¦20¦40›‹¦, false¦, wrapstring='/'¦, break_on_hyphens=false›)",
      '‹<text>|¦(<text>).›replace(<word>, <word>‹¦, 0¦, 1¦, 2›)',
      '(<text>)<slice>',
      '(<text>)[<small>]',
      "(<text>).‹strip()¦lstrip()¦rstrip('A\\n ')¦strip('aD')¦lower()¦upper()¦removeprefix(<word>)¦removesuffix(<word>)›",
      '‹<ints>¦<texts>¦<map>¦<text>›|join‹¦(<word>)›',
      '(<word>).join(<texts>)',
      "<hosts>|join(', ', ‹'name'¦attribute='up'¦'owner.team'›)",
      '<texts>|‹first¦last¦max¦min¦max(true)›',
      "'[%‹¦-¦0¦+¦ ¦#¦+0›‹¦3¦9›‹¦.0¦.2¦.10›‹d¦i¦f¦e¦g¦G¦x¦X¦o›] 5%%'|format(<number>)",
      "'%‹¦-8¦8¦.3›s %c'|format(<text>|string, 65)",
      "'%(a)s=%(b)05.1f'|format(a=<text>|string, b=<number>)",
      '<number>|filesizeformat‹¦(true)›',
      '<map>|‹urlencode¦xmlattr¦xmlattr(false)›',
    ],
  },
  slice: { leaves: '[‹¦<small>›:‹¦<small>›‹¦:¦:2¦:-1¦:-2¦:<small>›]', forms: [] },
  bool: {
    leaves: 'true¦false¦True¦yes¦no¦hosts[1].up',
    forms: [
      '<number> ‹<¦<=¦>¦>=¦==¦!=› <number>',
      '<number> ‹<¦<=¦==› <number> ‹<¦>¦!=› <number>',
      '<text> ‹<¦>=¦==¦in¦not in› <text>',
      '<ints> ‹<¦>=¦==› <ints>',
      '<any> ‹==¦!=› <any>',
      '<any> ‹in¦not in› ‹<ints>¦<texts>›',
      '<word> in <map>',
      'not <any>',
      '<bool> ‹and¦or› <bool>',
      '(<any> is ‹¦not ›‹defined¦undefined¦none¦number¦integer¦float¦string¦mapping¦boolean¦true¦false¦lower¦upper¦sequence¦iterable›)',
      '(<number> is ‹¦not ›‹odd¦even¦divisibleby 3¦divisibleby(zero)¦gt 2¦le(n)¦eq f¦ne 1¦in xs¦in [1, 2]›)',
      '(<text>).‹startswith¦endswith›(‹<word>¦<word>, <small>¦<word>, 1, <small>›)',
    ],
  },
  ints: {
    leaves: 'xs¦nothing¦[]¦[2, 10, 2.0, -1,]¦(1, 2)¦(4,)¦range(4)',
    forms: [
      '[<number>, <int>]',
      '<ints> + <ints>',
      '<ints> * <small>',
      '(<ints>)<slice>',
      'range(<small>, <small>‹¦, <small>›)',
      '<ints>|‹list¦sort¦sort(true)¦reverse¦select¦reject›',
      'xs|unique',
      "<ints>|‹select¦reject›(‹'odd'¦'>', 1¦'divisibleby', 2¦'in', xs¦'equalto', 1›)",
      "<texts>|map(‹'length'¦'int', 0¦'int', default=1›)",
      "<hosts>|map(attribute='load')",
      'counts.values()',
    ],
  },
  texts: {
    leaves: 'names¦user.roles¦nothing',
    forms: [
      '[<text>, <text>]',
      '<texts> + <texts>',
      '(<texts>)<slice>',
      '‹<text>¦<map>›|list',
      '(<text>).‹split¦rsplit›(‹¦<word>¦<word>, 1¦none, <small>›)',
      '(<text>).splitlines(‹¦true›)',
      '(<map>).keys()',
      '<texts>|‹sort¦sort(case_sensitive=true)¦sort(reverse=true)¦reverse›',
      '‹names¦s¦emoji›|unique‹¦(true)›',
      "<texts>|map(‹'upper'¦'trim'¦'replace', 'a', '_'¦'center', 4¦'first'›)",
      "<hosts>|map(attribute=‹'name'¦'zone'¦'name.0'¦'owner.team', default='-'›)",
      "<hosts>|map(attribute='owner.team')|‹select('defined')¦select¦map('default', '?')¦list›",
    ],
  },
  hosts: {
    leaves: 'hosts',
    forms: [
      "<hosts>|‹selectattr¦rejectattr›(‹'up'¦'owner'¦'owner', 'defined'¦'zone', 'eq', 'eu'¦'load', 'ge', 0.5¦'name', 'in', ['db-1']›)",
      "<hosts>|sort(attribute=‹'load'¦'name'¦'zone,load'¦'up'›‹¦, reverse=true¦, case_sensitive=true›)",
      "<hosts>|unique(attribute=‹'zone'¦'up'›)",
      '(<hosts>)<slice>',
    ],
  },
  map: {
    leaves: 'user¦counts¦{}¦hosts[2]',
    forms: [
      "{'k': <any>, <word>: <any>}",
      'dict(‹¦pairs, ¦counts, ›b‹¦b›=<any>‹¦¦, **counts›)',
      "<hosts>|‹first¦max(attribute='load')¦min(attribute='name')›",
    ],
  },
  nested: {
    leaves: 'pairs',
    forms: [
      "‹<ints>¦<texts>¦<text>›|‹batch¦slice›(‹1¦2¦3¦5›‹¦, 'x'›)",
      "<map>|‹items¦dictsort¦dictsort(true)¦dictsort(by='value')¦dictsort(reverse=true)›",
      '(<map>).items()',
      "<hosts>|groupby(‹'zone'¦'zone', case_sensitive=true¦'up'¦'owner.team', 'none'›)",
      "<hosts>|groupby('zone')|map(attribute=‹'grouper'¦'list.0.name'›)",
      '<nested>|‹sort¦first¦max›',
    ],
  },
  any: {
    leaves: 'nil¦none¦gone¦user.gone.deep¦nil.a¦xs[9]¦<int>¦<float>¦<text>¦<bool>¦<ints>¦<map>',
    forms: [
      '‹<int>¦<float>¦<text>¦<bool>¦<ints>¦<texts>¦<map>¦<nested>¦<hosts>›',
      '‹<int>¦<float>¦<text>¦<bool>¦<ints>¦<texts>¦<map>¦<nested>¦<hosts>›',
      '<any> ‹and¦or› <any>',
      '(<any> if <any> else <any>)',
      '<any>|‹default¦d(<any>)¦default(<any>, true)›',
      '(<map>).get(<word>‹¦, <int>›)',
    ],
  },
  space: { leaves: '¦ ¦\n¦ \t\n ¦x¦ y ', forms: [] },
  open: { leaves: '<space>{%‹¦¦-¦+› ', forms: [] },
  close: { leaves: ' ‹¦¦-¦+›%}<space>', forms: [] },
  body: {
    leaves:
      '<space>{{‹¦-› ‹v|default(9)¦w|default(8)¦ns.a¦<any>› ‹¦-›}}<space>¦<space>{#‹¦-› c ‹¦-›#}<space>',
    forms: [
      '<body><body>',
      '<open>if (<any>)<close><body>‹¦<open>elif (<bool>)<close><body>›‹¦<open>else<close><body>›<open>endif<close>',
      '<open>for v in (‹<ints>¦<texts>¦<map>¦<word>›)‹¦ if v¦ if not ns.a¦ if v != 1›<close><pass><body>‹¦<open>else<close><body>›<open>endfor<close>',
      '<open>for ‹v, w¦(v, w)› in (<nested>)<close><body><open>endfor<close>',
      '<open>set ‹v¦w¦ns.a› = <any><close><body>',
      '<open>set v, w = <int>, <text><close><body>',
      '<open>set ‹v¦w|upper›<close><body><open>endset<close><body>',
      '<open>with ‹¦v = <any>¦v = <int>, w = v›<close><body><open>endwith<close><body>',
      "<open>filter ‹upper¦trim|center(9)¦replace('x', 'z')›<close><body><open>endfilter<close>",
      '<open>macro m(v‹¦, w=2¦, w=v›)<close><body>‹¦{{ varargs }}¦{{ kwargs }}›<open>endmacro<close>{{ m(‹¦<any>¦1, 2¦1, 2, 3¦w=<int>¦*xs[:2]›) }}',
      '<open>raw ‹¦-›%}<space>{{ a }}<open>endraw<close>',
    ],
  },
  pass: {
    leaves:
      "{{ loop.‹index¦index0¦revindex¦revindex0¦first¦last¦length¦depth¦cycle('a', 'b')¦changed(v)¦previtem|d('^')¦nextitem|d('$')› }}¦{% set ns.a = v %}",
    forms: [],
  },
};

const VALUE_KINDS = new Set(['int', 'float', 'number', 'text', 'bool', 'ints', 'texts', 'map']);

/** Mulberry32. */
function seeded(seed: number): () => number {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

/** Gives `count` different expressions, and then a fifth as many templates with tags. */
export function generate(seed: number, count: number): { expressions: string[]; documents: string[] } {
  const random = seeded(seed);
  const pick = <T>(choices: readonly T[]): T => choices[Math.floor(random() * choices.length)]!;
  const choose = (form: string): string =>
    form.includes('‹') ? choose(form.replace(/‹([^‹›]*)›/g, (_, choices) => pick(choices.split('¦')))) : form;

  function expand(kind: string, depth: number): string {
    if (VALUE_KINDS.has(kind) && random() < 0.03) return expand('any', 0);
    const { leaves, forms } = GRAMMAR[kind]!;
    const isLeaf = depth <= 0 || forms.length === 0 || random() < 0.15;
    const form = isLeaf ? choose(`‹${leaves}›`) : choose(pick(forms));
    const next = kind === 'any' || kind === 'number' ? depth - 0.5 : depth - 1;
    const text = form.replace(/<([a-z]+)>/g, (_, inner) => expand(inner, isLeaf ? 0 : next));
    // Without parentheses, the two parsers must agree on precedence.
    return !isLeaf && kind !== 'body' && random() < 0.6 ? `(${text})` : text;
  }

  const distinct = (wanted: number, make: () => string): string[] => {
    const made = new Set<string>();
    while (made.size < wanted) made.add(make());
    return [...made];
  };
  return {
    expressions: distinct(count, () => `{{ ${expand('any', 1.5 + random() * 3)} }}`),
    documents: distinct(count / 5, () => `{% set ns = namespace(a=0) %}${expand('body', 3)}`),
  };
}
