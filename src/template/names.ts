// The words of each edition. This file imports nothing, so that an editor in a browser can complete them.
// A test holds it to the tables that give the words their meanings.

export interface TemplateNames {
  readonly filters: readonly string[];
  readonly functions: readonly string[];
  readonly tags: readonly string[];
  /** What may follow `is`. */
  readonly tests: readonly string[];
  readonly methods: readonly string[];
}

const words = (text: string): string[] => text.trim().split(/\s+/);

const FUNCTIONS = 'base64Decode base64Encode datastore randomAlpha randomInt secret template unmarshalJson';

export const TEMPLATE_NAMES: Readonly<Record<1 | 2, TemplateNames>> = {
  1: {
    filters: words(`
      abs add addslashes batch capfirst capitalize center cut d date default default_if_none dictsort divisibleby dump
      e escape escapejs extractMatch first float floatformat forceescape get_digit groupby indent index int integer
      iriencode join json key kvp last length length_is linebreaks linebreaksbr linenumbers list ljust lower make_list
      match matchesCron native nl2br phone2numeric pluralize random reject rejectattr removedupwhitespaces removetags
      replace reverse rjust round safe safecopypaste select selectattr slice sort split string stringformat striptags
      sum time title trim truncate truncatechars truncatechars_html truncatewords truncatewords_html upper urlencode
      urlize urlizetrunc wordcount wordwrap yesno`),
    functions: words(FUNCTIONS),
    tags: words(`
      autoescape comment cycle filter firstof for if ifchanged ifequal ifnotequal lorem macro now set spaceless
      templatetag verbatim widthratio with`),
    tests: [],
    methods: words(`
      AddDate After Before Day Equal Format Hour Minute Month Nanosecond Second UTC Unix UnixMilli UnixNano Weekday
      Year YearDay`),
  },
  2: {
    filters: words(`
      abs attr b64decode b64encode batch capitalize center combine count d datetime default dictsort duration e escape
      extractMatch filesizeformat first flatten float forceescape format fromcsv fromjson fromyaml groupby indent int
      items join kvp last length list lower map match max min nextCron pprint random regex_findall regex_replace reject
      rejectattr replace reverse round safe select selectattr sha256 slackEscape slice sort split strftime string
      striptags sum title tocsv tojson trim truncate unique upper urlencode urlize wordcount wordwrap xmlattr zone`),
    functions: words(`${FUNCTIONS} dict namespace now range`).sort(),
    tags: words('filter for if macro raw set with'),
    tests: words(`
      boolean callable defined divisibleby eq equalto escaped even false filter float ge greaterthan gt in integer
      iterable le lessthan lower lt mapping ne none number odd sameas sequence string test true undefined upper`),
    methods: words(`
      endswith get items join keys lower lstrip removeprefix removesuffix replace rsplit rstrip split splitlines
      startswith strip upper values`),
  },
};
